#pragma once

#include "renderer/engine/world.h"

namespace scenesound {

/// Tells whether a world has more sound to come.
class Outlook {
public:
    explicit Outlook(const World& world);

    /// Whether nothing plays, and nothing is due that could start a sound.
    [[nodiscard]] bool hasFallenSilent() const;

    /// Whether a clip loops, or a timer that may start one, with no stop in sight.
    [[nodiscard]] bool isEndless() const;

private:
    /// A timer from which routes lead to some clip.
    struct Trigger {
        const TimeDependentNode* timer;
        bool actsOnlyAsCyclesStart; ///< The route is from its cycleTime.
    };

    [[nodiscard]] static bool mayStillAct(const Trigger& trigger);

    const World& world_;
    std::vector<Trigger> triggers_;
};

} // namespace scenesound
