#include "renderer/streams/jitter_buffer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {

namespace {

/// Timestamps that are off by less than this are only rounded.
constexpr double timestampTolerance = 0.002;

/// A delay that is too long by more than this, and than half the depth, is cut at once.
constexpr double mostExcessDelay = 0.2;

/// A backlog, as a server sends it to a new client, is cut far more closely for as long as its
/// pieces follow each other so quickly.
constexpr double mostExcessInBacklog = 0.01;
constexpr double longestPauseInBacklog = 0.1;

/// The mixer's bursts blur the delay by about so much, which is no reason to change the pitch.
constexpr double toleratedDelayError = 0.02;

/// The rest of an error is taken out by the speed, with this time constant. So 100 ppm of drift
/// leave 2 ms more, and the pitch is never off by more than five cents.
constexpr double driftCorrectionTime = 20;
constexpr double mostSpeedChange = 0.003;
constexpr double speedMemory = 1;

/// Sound that is up to so late twice within such a time has met jitter, and not an outage.
constexpr double longestJitter = 1;
constexpr double jitterMemory = 30;

} // namespace

void JitterBuffer::LiveEdge::reset(double now, double transit)
{
    least_.fill(transit);
    periodStart_ = now;
}

void JitterBuffer::LiveEdge::observe(double now, double transit)
{
    constexpr double period = 3;
    if (now - periodStart_ > period) {
        least_ = {transit, least_[0]};
        periodStart_ = now;
    }
    least_[0] = std::min(least_[0], transit);
}

JitterBuffer::JitterBuffer(LiveClip& clip, int inputRate, double depth)
    : clip_(clip), resampler_(inputRate, static_cast<int>(clip.rate()), clip.channels().size()),
      inputRate_(inputRate), depth_(std::min(depth, mostDepth))
{
}

void JitterBuffer::receive(std::span<const float> interleaved, std::optional<double> mediaTime)
{
    const std::size_t frames = interleaved.size() / clip_.channels().size();
    const double duration = static_cast<double>(frames) / inputRate_;
    double time = nextMediaTime_;
    if (mediaTime && std::abs(*mediaTime - time) > timestampTolerance) {
        time = *mediaTime;
        isBroken_ = true;
    }
    nextMediaTime_ = time + duration;

    const double now = clip_.deadline();
    const double transit = now - time;
    if (!offset_) {
        anchor(now, transit);
    } else if (transit > *offset_) {
        isBroken_ = true;
        if (!staysLate(now, transit)) {
            return;
        }
        anchor(now, transit);
    } else {
        edge_.observe(now, transit);
        const double excess = *offset_ - (transit + depth_);
        const bool isInBacklog = now - anchoredAt_ < std::min(longestPauseInBacklog, depth_);
        if (endLateSpell(now)) {
            offset_ = edge_.transit() + depth_;
        } else if (excess >
                   (isInBacklog ? mostExcessInBacklog : std::max(mostExcessDelay, depth_ / 2))) {
            anchor(now, transit);
        }
    }
    write(interleaved, time, duration);
}

void JitterBuffer::anchor(double now, double transit)
{
    // What has not begun to play need not be heard at all.
    if (now < firstPlayTime_) {
        clip_.breakAt(firstPlayTime_);
    }
    edge_.reset(now, transit);
    offset_ = transit + depth_;
    anchoredAt_ = now;
    firstPlayTime_ = now + depth_;
    isBroken_ = true;
    lateSpell_.reset();
}

bool JitterBuffer::staysLate(double now, double transit)
{
    constexpr double patience = 0.25;
    constexpr double leastCatchingUp = 0.06;

    if (!lateSpell_) {
        ++lateSpells_;
        lateSpell_ = LateSpell{transit, now, transit};
    }
    lateSpell_->worstTransit = std::max(lateSpell_->worstTransit, transit);
    if (now - lateSpell_->checkedAt < patience) {
        return false;
    }
    lateSpell_->checkedAt = now;
    return std::exchange(lateSpell_->checkedTransit, transit) - transit < leastCatchingUp;
}

bool JitterBuffer::endLateSpell(double now)
{
    constexpr double headroom = 1.25;

    const std::optional<LateSpell> spell = std::exchange(lateSpell_, std::nullopt);
    if (!spell) {
        return false;
    }
    const double jitter = spell->worstTransit - edge_.transit();
    if (jitter > depth_ + longestJitter) {
        return false;
    }
    const std::optional<double> before = std::exchange(lastJitterAt_, now);
    if (!before || now - *before > jitterMemory) {
        return false;
    }
    depth_ = std::clamp(headroom * jitter, depth_, mostDepth);
    return true;
}

void JitterBuffer::write(std::span<const float> interleaved, double mediaTime, double duration)
{
    if (std::exchange(isBroken_, false)) {
        resampler_.reset();
        clip_.breakAt(mediaTime + *offset_);
    }

    const double excess = *offset_ - (edge_.transit() + depth_);
    const double tolerance = std::min(toleratedDelayError, depth_ / 4);
    const double error = excess - std::clamp(excess, -tolerance, tolerance);
    const double wanted =
        1 + std::clamp(error / driftCorrectionTime, -mostSpeedChange, mostSpeedChange);
    speed_ = std::lerp(speed_, wanted, std::min(duration / speedMemory, 1.0));

    clip_.append(resampler_.process(interleaved, speed_));
    offset_ = clip_.end() + resampler_.held() - nextMediaTime_;
}

} // namespace scenesound::core
