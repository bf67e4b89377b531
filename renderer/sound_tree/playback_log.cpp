#include "renderer/sound_tree/playback_log.h"

#include "scenegraph/scene.h"

#include <cmath>
#include <utility>

namespace scenesound::core {

PlaybackLog::PlaybackLog(MediaSource& node, ChangeList<PlaybackLog>& changes,
                         std::uint64_t& runCount)
    : node_(node), changes_(changes), runCount_(runCount),
      elapsedTime_(node.field<double>("elapsedTime"))
{
    listenTo(node);
    follow();
    addRunSinceLastStep();
}

/// A log is made at a step, but its clip may have been added and started since the one before.
void PlaybackLog::addRunSinceLastStep()
{
    const EventLoop& events = node_.scene().events();
    if (isRunning() && node_.timeInCycle() <= events.stepInterval()) {
        runs_.back().startTime -= node_.timeInCycle();
        runs_.back().startPosition = 0;
    } else if (node_.hasRunOut() && !node_.isActive() && clip_ && !clip_->channels().empty() &&
               events.now() - node_.startTime() <= events.stepInterval()) {
        const double duration = clip_->duration();
        runs_.push_back({.id = ++runCount_,
                         .clip = clip_,
                         .speed = node_.speed(),
                         .startTime = node_.startTime(),
                         .endTime = node_.startTime() + duration / std::abs(node_.speed()),
                         .endPosition = duration});
        changes_.add(*this);
    }
    for (Run& run : runs_) {
        run.speedSince = run.startTime;
        run.positionThen = run.startPosition;
    }
}

PlaybackLog::~PlaybackLog()
{
    changes_.remove(*this);
}

bool PlaybackLog::beginStep()
{
    runs_.erase(runs_.begin(), runs_.begin() + shownEnds_);
    shownEnds_ = std::ssize(runs_) - (isRunning() ? 1 : 0);
    return shownEnds_ > 0;
}

void PlaybackLog::fieldChanged(Node& /*node*/, FieldIndex field)
{
    if (field != elapsedTime_) {
        follow();
        changes_.add(*this);
    }
}

void PlaybackLog::follow()
{
    const double now = node_.scene().events().now();
    gain_ = node_.gain();

    const bool hasNewMedia = clip_ != node_.media();
    if (hasNewMedia) {
        clip_ = std::dynamic_pointer_cast<Clip>(node_.media());
    }
    const bool isPlaying = node_.isActive() && !node_.isPaused() && node_.speed() != 0 && clip_ &&
                           !clip_->channels().empty();

    const bool breaksOff = hasNewMedia || (isRunning() && runs_.back().speed * node_.speed() < 0);
    if (isRunning() && (!isPlaying || breaksOff)) {
        Run& run = runs_.back();
        run.endTime = now;
        run.isCutShort = breaksOff || !node_.hasRunOut();
        if (!run.isCutShort) {
            run.endPosition = endOfCycle();
        }
    }
    if (isPlaying && !isRunning()) {
        beginRun(now);
    }
    if (isRunning()) {
        Run& run = runs_.back();
        run.endPosition = node_.loops() ? never : endOfCycle();
        if (run.speed != node_.speed()) {
            run.positionThen += (now - std::exchange(run.speedSince, now)) * std::abs(run.speed);
            run.speed = node_.speed();
        }
    }
}

void PlaybackLog::beginRun(double now)
{
    cyclesBeforeRun_ = node_.completedCycles();
    runs_.push_back({.id = ++runCount_,
                     .clip = clip_,
                     .speed = node_.speed(),
                     .startTime = now,
                     .startPosition = node_.timeInCycle() * std::abs(node_.speed())});
}

double PlaybackLog::endOfCycle() const
{
    return (node_.completedCycles() - cyclesBeforeRun_ + 1) * clip_->duration();
}

} // namespace scenesound::core
