#include "nodes/event_utilities/sequencer.h"

#include "nodes/interpolation/interpolator.h"

#include <algorithm>

namespace scenesound::core {

void Sequencer::receive(FieldIndex field, FieldValue value)
{
    const std::size_t count = get(keyValue_).size();
    if (field == setFraction_) {
        const auto keys = std::span(get(key_)).first(std::min(get(key_).size(), count));
        const std::size_t index = locate(keys, std::get<double>(value)).from;
        if (!keys.empty() && index != index_) {
            select(index);
        }
    } else if (field == next_ || field == previous_) {
        if (std::get<bool>(value) && count > 0) {
            select((index_.value_or(0) + (field == next_ ? 1 : count - 1)) % count);
        }
    } else {
        if (field == key_ || field == keyValue_) {
            index_.reset();
        }
        Node::receive(field, std::move(value));
    }
}

void Sequencer::select(std::size_t index)
{
    index_ = index;
    const std::int32_t chosen = get(keyValue_)[index];
    const bool isBoolean = type().field(valueChanged_).type.element == Element::Bool;
    emitValue(valueChanged_, isBoolean ? FieldValue(chosen != 0) : FieldValue(chosen));
}

} // namespace scenesound::core
