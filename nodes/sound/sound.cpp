#include "nodes/sound/sound.h"

#include <algorithm>

namespace scenesound::core {

MediaSource* Sound::source() const
{
    // Versions of the XML encoding disagree on whether a clip goes into `source` or `children`.
    for (const FieldIndex field : {source_.index, children_.index}) {
        for (Node* node : nodesIn(value(field))) {
            if (auto* playable = dynamic_cast<MediaSource*>(&node->actual())) {
                return playable;
            }
        }
    }
    return nullptr;
}

Vector3 Sound::direction() const
{
    const Vector3 axis = toVector(get(direction_));
    return axis.squaredNorm() > 0 ? axis.normalized() : Vector3::UnitZ();
}

Extent Sound::inner() const
{
    const Extent limit = outer();
    return {std::clamp(get(minFront_), 0.0, limit.front),
            std::clamp(get(minBack_), 0.0, limit.back)};
}

Extent Sound::outer() const
{
    return {std::max(get(maxFront_), 0.0), std::max(get(maxBack_), 0.0)};
}

double Sound::intensity() const
{
    return std::clamp(get(intensity_), 0.0, 1.0);
}

double Sound::priority() const
{
    return std::clamp(get(priority_), 0.0, 1.0);
}

void Sound::setRolloff(const Rolloff& rolloff)
{
    rolloff_ = std::make_shared<const Rolloff>(rolloff);

    // It is no field, so listeners are told of the one that it outdates.
    events().runCascade([this] { emit(maxFront_, get(maxFront_)); });
}

void Sound::start()
{
    const auto check = [this](Field<double> field, double used) {
        if (get(field) != used) {
            warn("Sound's " + type().field(field).name + " " + toText(get(field)) +
                 " is out of range; " + toText(used) + " is used");
        }
    };
    check(intensity_, intensity());
    check(priority_, priority());
    check(maxFront_, outer().front);
    check(maxBack_, outer().back);
    check(minFront_, inner().front);
    check(minBack_, inner().back);

    if (toVector(get(direction_)).squaredNorm() == 0) {
        warn("Sound's direction has no length; 0 0 1 is used");
    }
}

} // namespace scenesound::core
