#pragma once

#include "renderer/engine/world.h"

namespace scenesound::core {

/// Tells whether a world has more sound to come.
class Outlook {
public:
    explicit Outlook(const World& world);

    /// To be called after each step.
    void observe();

    /// Whether nothing plays, and nothing is due that could start a sound.
    [[nodiscard]] bool hasFallenSilent() const;

    /// Whether a clip loops, or something runs on that may start one, with no stop in sight.
    [[nodiscard]] bool isEndless() const;

private:
    /// A timer from which events may lead to the start of a sound.
    struct Trigger {
        const TimeDependentNode* timer;
        bool actsOnlyAsCyclesStart; ///< The route is from its cycleTime.
    };

    void findTriggers();
    [[nodiscard]] bool mayPlayOn() const;
    [[nodiscard]] bool hasEndlessClip() const;
    [[nodiscard]] static bool mayStillAct(const Trigger& trigger);

    const World& world_;
    std::optional<std::pair<std::uint64_t, std::uint64_t>> sceneVersion_;
    std::vector<Trigger> triggers_;
    bool hasRestlessScript_ = false; ///< One that runs at every step, and may start a sound.
    bool dependsOnViewer_ = false;
    int stepsToWait_ = 0;
};

} // namespace scenesound::core
