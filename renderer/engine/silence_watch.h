#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/engine/silence_reasons.h"
#include "renderer/engine/world.h"

namespace scenesound::core {

/// Follows a world that is silent, to tell afterwards why. What counts for a Sound is the moment at
/// which it was playing and came nearest to being heard.
class SilenceWatch {
public:
    SilenceWatch(const World& world, const Propagation& propagation);

    /// To be called after steps of the world.
    void observe();

    /// Gives a warning for each Sound.
    void explain() const;

private:
    struct Approach {
        double shortfall = never; ///< Of the listener's distance, in the Sound's own coordinates.
        std::string reason;
    };

    const World& world_;
    Propagation propagation_;
    SilenceReasons reasons_;
    std::unordered_map<const SoundSource*, Approach> nearest_;
};

} // namespace scenesound::core
