#include "renderer/engine/end_finder.h"

#include "renderer/soundtrack/soundtrack_player.h"

namespace scenesound::core {

namespace {

/// In seconds: the length of a world in which nothing ever plays. An empty file would puzzle.
constexpr double lengthOfSilence = 1;

} // namespace

EndFinder::EndFinder(const World& world, BackEnd& backEnd, std::int64_t firstFrame,
                     std::optional<double> duration, std::optional<double> loopLimit)
    : world_(world), backEnd_(backEnd), format_(backEnd.mixer().format()), outlook_(world),
      loopLimit_(loopLimit),
      cutOffTime_(static_cast<double>(firstFrame) / format_.rate + loopLimit.value_or(0))
{
    const SoundtrackPlayer* soundtracks = backEnd.mixer().soundtracks();
    if (soundtracks != nullptr) {
        soundtrackEnd_ = soundtracks->endFrame();
        soundtrackLoops_ = soundtracks->playlist().loops;
        cutOffTime_ = std::max(cutOffTime_, static_cast<double>(soundtrackEnd_) / format_.rate);
    }

    if (duration) {
        end_ = firstFrame + std::llround(*duration * format_.rate);
    } else if (backEnd.time() == 0 && outlook_.hasFallenSilent() && !soundtrackLoops_) {
        end_ =
            soundtracks != nullptr ? soundtrackEnd_ : std::llround(lengthOfSilence * format_.rate);
        ending_ = soundtracks != nullptr ? Ending::LastSoundArrived : Ending::NothingPlays;
    }
}

void EndFinder::observe()
{
    if (end_) {
        return;
    }

    outlook_.observe();
    const std::int64_t planned =
        backEnd_.plannedBlocks() * static_cast<std::int64_t>(format_.frames);
    if (planned > 0 && outlook_.hasFallenSilent() && !backEnd_.isRingingOut() &&
        !soundtrackLoops_) {
        end_ =
            std::max(planned + static_cast<std::int64_t>(backEnd_.mixer().tail()), soundtrackEnd_);
        ending_ = Ending::LastSoundArrived;
        return;
    }
    if (!loopLimit_ || planned < std::llround(cutOffTime_ * format_.rate)) {
        return;
    }

    // What is sent, or starts to loop, after the limit gets as long again to be heard.
    const bool isEndless = (outlook_.isEndless() || backEnd_.ringsOnAndOn() || soundtrackLoops_) &&
                           !world_.hasPendingEvents();
    if (!isEndless) {
        isPastLimit_ = true;
    } else if (std::exchange(isPastLimit_, false)) {
        cutOffTime_ = std::round(backEnd_.time() * format_.rate) / format_.rate + *loopLimit_;
    } else {
        end_ = std::llround(cutOffTime_ * format_.rate);
        ending_ = Ending::LoopLimit;
    }
}

} // namespace scenesound::core
