#include "nodes/time/time_dependent_node.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {

double TimeDependentNode::effectiveStopTime() const
{
    return get(stopTime_) > startTime() ? get(stopTime_) : never;
}

double TimeDependentNode::nextRunTime() const
{
    if (isPaused()) {
        const bool willResume =
            requestedResume_ > requestedPause_ && requestedResume_ < effectiveStopTime();
        return willResume ? requestedResume_ : never;
    }
    return !isRunning_ && canRun() && startTime() > events().now() ? startTime() : never;
}

double TimeDependentNode::expectedEnd() const
{
    return std::min(effectiveStopTime(), loops() ? never : cycleEnd());
}

double TimeDependentNode::timeInCycle() const
{
    const double cycleStart = completedCycles_ > 0 ? completedCycles_ * cycleLength_ : 0;
    return std::clamp(runningTime() - cycleStart, 0.0, cycleLength_);
}

void TimeDependentNode::start()
{
    requestedPause_ = get(pauseTime_);
    requestedResume_ = get(resumeTime_);
    events().requestUpdate(*this);
}

void TimeDependentNode::receive(FieldIndex field, FieldValue value)
{
    quietUntil_ = -never;
    const bool isIgnoredWhileActive =
        isFixedWhileActive(field) || (field == stopTime_ && std::get<double>(value) <= startTime());

    if (isRunning_ && isIgnoredWhileActive) {
        held_.emplace_back(field, std::move(value));
    } else {
        accept(field, std::move(value));
    }

    // An animated gain is no reason to look at the clock.
    const bool concernsTime = isIgnoredWhileActive || field == stopTime_ || field == loop_ ||
                              field == enabled_ || field == pauseTime_ || field == resumeTime_;
    if (concernsTime) {
        events().requestUpdate(*this);
    }
}

void TimeDependentNode::accept(FieldIndex field, FieldValue value)
{
    if (field == pauseTime_) {
        requestedPause_ = std::get<double>(value);
        unechoed_.push_back(pauseTime_);
    } else if (field == resumeTime_) {
        requestedResume_ = std::get<double>(value);
        unechoed_.push_back(resumeTime_);
    } else {
        if (field == startTime_) {
            hasRunOut_ = false;
        }
        Node::receive(field, std::move(value));
    }
}

void TimeDependentNode::update()
{
    if (const double now = events().now(); now > lastUpdate_ && now + timeTolerance < quietUntil_) {
        lastUpdate_ = now;
        report(Moment::Tick);
        return;
    }

    // An output fires once a cascade, so a second change of state waits for one of its own.
    if (hasFired(isActive_) || hasFired(isPaused_)) {
        events().scheduleUpdate(*this, events().now());
        return;
    }

    const bool wasRunning = isRunning_;
    if (isRunning_) {
        advance();
    }
    if (!isRunning_) {
        for (auto& [field, value] : held_) {
            accept(field, std::move(value));
        }
    }
    held_.clear();

    if (!wasRunning && isDueToStart()) {
        activate();
    }
    if (isRunning_) {
        pauseOrResume();
    }
    echoPauseInputs();
    lastUpdate_ = events().now();

    const double nextChange = nextChangeTime();
    quietUntil_ = isRunning_ && !isPaused() ? nextChange : -never;
    events().scheduleUpdate(*this, nextChange);
    observersChanged();
}

void TimeDependentNode::observersChanged()
{
    events().setTicking(*this, isRunning_ && !isPaused() && reportsEveryStep());
}

void TimeDependentNode::report(Moment /*moment*/)
{
    emit(elapsedTime_, runningTime() - joinedAt_);
}

bool TimeDependentNode::reportsEveryStep() const
{
    return isObserved(elapsedTime_);
}

void TimeDependentNode::cycleLengthChanged()
{
    quietUntil_ = -never;
    if (isRunning_ && cycleLength() > 0 && cycleLength() != cycleLength_) {
        cycleLength_ = cycleLength();
        completedCycles_ = loops() ? std::floor(runningTime() / cycleLength_) : 0;
    }
    events().requestUpdate(*this);
}

void TimeDependentNode::hasten(double factor)
{
    origin_ += runningTime() * (1 - 1 / factor);
    joinedAt_ /= factor;
    cycleLength_ /= factor;
    quietUntil_ = -never;
    events().requestUpdate(*this);
}

void TimeDependentNode::turnRound()
{
    const double shift = cycleLength_ - 2 * timeInCycle();
    origin_ -= shift;
    joinedAt_ += shift;
    quietUntil_ = -never;
    events().requestUpdate(*this);
}

bool TimeDependentNode::canRun() const
{
    return isEnabled() && cycleLength() > 0;
}

bool TimeDependentNode::isDueToStart() const
{
    const double now = events().now();
    const bool isWithinFirstCycle = !hasRunOut_ && now < firstCycleStart() + cycleLength();
    return canRun() && now >= startTime() && now < effectiveStopTime() &&
           (loops() || isWithinFirstCycle);
}

/// A loop that has been running since 1970 would be at an arbitrary point. It counts from the load
/// instead, so that clips and animations begin at their beginning.
double TimeDependentNode::firstCycleStart() const
{
    const bool isEndless = loops() || cycleLength() == never;
    return isLive() || (isEndless && startTime() == 0) ? events().loadTime() : startTime();
}

double TimeDependentNode::cycleEnd() const
{
    return origin_ + (completedCycles_ + 1) * cycleLength_;
}

double TimeDependentNode::runningTime() const
{
    return pausedAt_.value_or(events().now()) - origin_;
}

double TimeDependentNode::nextChangeTime() const
{
    if (!isRunning_) {
        return isDueToStart() ? events().now() : nextRunTime();
    }
    if (isPaused()) {
        return std::min(nextRunTime(), effectiveStopTime());
    }
    const double pause = requestedPause_ > requestedResume_ ? requestedPause_ : never;
    return std::min({cycleEnd(), effectiveStopTime(), pause});
}

void TimeDependentNode::activate()
{
    isRunning_ = true;
    hasEverStarted_ = true;
    hasRunOut_ = false;
    origin_ = firstCycleStart();
    joinedAt_ = runningTime();
    cycleLength_ = cycleLength();
    completedCycles_ = std::floor(runningTime() / cycleLength_);

    emit(isActive_, true);
    report(Moment::Start);
}

void TimeDependentNode::advance()
{
    const double now = events().now();
    const bool isStopped = !canRun() || now >= effectiveStopTime();
    const bool isAtCycleEnd = !isPaused() && now + timeTolerance >= cycleEnd();

    if (isAtCycleEnd && (!loops() || isStopped)) {
        hasRunOut_ = true;
        report(Moment::End);
        deactivate();
    } else if (isStopped) {
        if (!isPaused()) {
            report(Moment::Stop);
        }
        deactivate();
    } else if (isAtCycleEnd) {
        completedCycles_ = std::max(completedCycles_ + 1, std::floor(runningTime() / cycleLength_));
        report(Moment::NewCycle);
    } else if (!isPaused() && now > lastUpdate_) {
        report(Moment::WithinCycle);
    }
}

void TimeDependentNode::deactivate()
{
    timeInLastCycle_ = timeInCycle();
    isRunning_ = false;
    if (std::exchange(pausedAt_, std::nullopt)) {
        // The pause is over with its run, and does not hold up the next one.
        requestedPause_ = std::min(requestedPause_, requestedResume_);
        emit(isPaused_, false);
    }
    emit(isActive_, false);
}

void TimeDependentNode::pauseOrResume()
{
    const double now = events().now();

    if (!isPaused() && now >= requestedPause_ && requestedPause_ > requestedResume_) {
        pausedAt_ = now;
        emit(isPaused_, true);
        emit(pauseTime_, now);
        std::erase(unechoed_, pauseTime_);
    } else if (pausedAt_ && now >= requestedResume_ && requestedResume_ > requestedPause_) {
        (isLive() ? joinedAt_ : origin_) += now - *pausedAt_;
        pausedAt_.reset();
        emit(isPaused_, false);
        emit(resumeTime_, now);
        std::erase(unechoed_, resumeTime_);
    }
}

/// A pauseTime or resumeTime that has changed nothing yet is passed on like any other input.
void TimeDependentNode::echoPauseInputs()
{
    for (const Field<double> field : unechoed_) {
        emit(field, field == pauseTime_ ? requestedPause_ : requestedResume_);
    }
    unechoed_.clear();
}

} // namespace scenesound::core
