#include "nodes/interpolation/interpolator.h"

#include "nodes/geometry.h"

#include <algorithm>

namespace scenesound::core {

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

void Interpolator::prefetchParts(Hops hops) const noexcept
{
    Node::prefetchParts(hops);
    if (hops == Hops::Two) {
        constexpr std::size_t mostNumbers = 16;
        prefetch(keys_.data());
        prefetch(keyValues_.data(), std::min(keyValues_.size(), mostNumbers));
    }
}

void Interpolator::start()
{
    findKeys();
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
        findKeys();
        return;
    }

    if (keys_.empty()) {
        findKeys(); // A script may send an event to a node that has not started.
    }
    if (!keys_.empty()) {
        emitValue(valueChanged_, evaluate(locate(keys_, std::get<double>(value))));
    }
}

void Interpolator::findKeys()
{
    const Floats& allKeys = get(key_);
    keyValues_ = get(keyValue_);
    keys_ = {allKeys.data(), std::min(allKeys.size(), keyValues_.size() / width_)};
}

Tuple Interpolator::keyValue(std::size_t index) const
{
    return elementOf(keyValues(), index, width_);
}

FieldValue Interpolator::singleValue(const Tuple& tuple) const
{
    return width_ == 1 ? FieldValue(tuple[0]) : FieldValue(tuple);
}

} // namespace scenesound::core
