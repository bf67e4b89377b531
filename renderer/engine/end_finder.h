#pragma once

#include "renderer/back_end/back_end.h"
#include "renderer/engine/outlook.h"

namespace scenesound::core {

enum class Ending : std::uint8_t { Duration, LastSoundArrived, LoopLimit, NothingPlays };

/// In seconds: where a file is cut off if something loops and no duration is given.
inline constexpr double usualLoopLimit = 30;

/// Finds where the sound of a world ends, from a frame on.
class EndFinder {
public:
    /// Both times are seconds from `firstFrame`. Without a duration, the sound ends when the last
    /// of it has arrived, or at the limit if something loops. It outlasts every soundtrack.
    EndFinder(const World& world, BackEnd& backEnd, std::int64_t firstFrame,
              std::optional<double> duration, std::optional<double> loopLimit);

    /// To be called after each step.
    void observe();

    /// The frame after the last, once that is known.
    [[nodiscard]] std::optional<std::int64_t> end() const { return end_; }
    [[nodiscard]] Ending ending() const { return ending_; }

private:
    const World& world_;
    BackEnd& backEnd_;
    BlockFormat format_;
    Outlook outlook_;
    std::optional<double> loopLimit_;
    double cutOffTime_;
    std::int64_t soundtrackEnd_ = 0;
    bool soundtrackLoops_ = false;
    bool isPastLimit_ = false;
    std::optional<std::int64_t> end_;
    Ending ending_ = Ending::Duration;
};

} // namespace scenesound::core
