#include "nodes/interpolation/interpolator.h"

#include "nodes/geometry.h"

#include <algorithm>

namespace scenesound {

KeyInterval locate(std::span<const float> keys, double fraction)
{
    // Searched by hand, since a file's keys need not be in order as the library's search demands.
    std::size_t next = 0;
    for (std::size_t end = keys.size(); next < end;) {
        const std::size_t middle = (next + end) / 2;
        if (keys[middle] <= fraction) {
            next = middle + 1;
        } else {
            end = middle;
        }
    }

    if (next == 0) {
        return {};
    }
    const std::size_t from = next - 1;
    if (next == keys.size()) {
        return {from, from, 0};
    }
    return {from, next, (fraction - keys[from]) / (double{keys[next]} - keys[from])};
}

Interpolator::Interpolator(Scene& scene, const NodeType& type)
    : Node(scene, type), valueChanged_(type.find("value_changed").value()),
      width_(type.field(keyValue_).type.scalarsPerElement())
{
}

void Interpolator::start()
{
    if (keys().size() < get(key_).size()) {
        warn(label() + " has more keys than values");
    }
    if (!keys().empty()) {
        initialize(valueChanged_, evaluate({}));
    }
}

void Interpolator::receive(FieldIndex field, FieldValue value)
{
    if (field != setFraction_) {
        Node::receive(field, std::move(value));
    } else if (const auto usableKeys = keys(); !usableKeys.empty()) {
        emitValue(valueChanged_, evaluate(locate(usableKeys, std::get<double>(value))));
    }
}

std::span<const float> Interpolator::keys() const
{
    const Floats& all = get(key_);
    return {all.data(), std::min(all.size(), keyValues().size() / width_)};
}

Tuple Interpolator::keyValue(std::size_t index) const
{
    return elementOf(keyValues(), index, width_);
}

FieldValue Interpolator::singleValue(const Tuple& tuple) const
{
    return width_ == 1 ? FieldValue(tuple[0]) : FieldValue(tuple);
}

} // namespace scenesound
