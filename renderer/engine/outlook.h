#pragma once

#include "renderer/engine/world.h"

namespace scenesound {

/// Tells whether a world has more sound to come.
class Outlook {
public:
    explicit Outlook(const World& world);

    /// Whether nothing plays, and nothing is due that could start a sound.
    [[nodiscard]] bool hasFallenSilent() const;

    /// Whether a clip loops, or a timer runs that may start one.
    [[nodiscard]] bool isEndless() const;

private:
    const World& world_;

    /// The timers from which routes lead to the start of some clip.
    std::vector<const TimeDependentNode*> timers_;
};

} // namespace scenesound
