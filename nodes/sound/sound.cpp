#include "nodes/sound/sound.h"

#include <algorithm>

namespace scenesound::core {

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

void Sound::setRolloff(const Rolloff& rolloff)
{
    rolloff_ = std::make_shared<const Rolloff>(rolloff);

    // It is no field, so listeners are told of the one that it outdates.
    events().runCascade([this] { emit(maxFront_, get(maxFront_)); });
}

void Sound::start()
{
    PlacedSound::start();
    warnUnlessUsed(maxFront_, outer().front);
    warnUnlessUsed(maxBack_, outer().back);
    warnUnlessUsed(minFront_, inner().front);
    warnUnlessUsed(minBack_, inner().back);

    if (!hasDirection()) {
        warn("Sound's direction has no length; 0 0 1 is used");
    }
}

} // namespace scenesound::core
