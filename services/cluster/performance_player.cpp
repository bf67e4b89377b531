#include "services/cluster/performance_player.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

/// 3.5 cents, and only for as long as it takes to make up for a jolt.
constexpr double mostPaceChange = 2e-3;

/// In seconds. What is further off than this jumps to its place.
constexpr double mostLagToMakeUp = 2e-3;

} // namespace

PerformancePlayer::PerformancePlayer(const StreamFormat& format, double outputRate,
                                     std::size_t outputChannels)
    : format_(format), outputRate_(outputRate), outputChannels_(outputChannels),
      resampler_(Resampler::forRatio(format.rate / outputRate * (1 + mostPaceChange))),
      sum_(std::min(format.channels, outputChannels))
{
}

void PerformancePlayer::take(SoundPacket packet)
{
    const double heardAt = packet.heardAt.value();
    if (!firstPacket_) {
        firstPacket_ = {packet.timestamp, heardAt};
    }

    // Of all frames that have this timestamp, it is the one nearest to its time.
    const std::int64_t nearby =
        firstPacket_->frame + std::llround((heardAt - firstPacket_->heardAt) * format_.rate);
    const std::int64_t frame =
        nearby + static_cast<std::int32_t>(packet.timestamp - static_cast<std::uint32_t>(nearby));
    shares_.try_emplace(packet.shardIndex, format_.channels, format_.rate)
        .first->second.add(frame, {heardAt, std::move(packet.samples)});
}

void PerformancePlayer::addTo(std::span<float> interleaved, HeardTime heard)
{
    const std::optional<double> due = frameDueAt(heard.time);
    if (!due) {
        return;
    }
    if (!position_) {
        seekTo(*due);
    }

    const std::size_t frames = interleaved.size() / outputChannels_;
    const double position = position_.value();
    const double lag = (*due - position) / format_.rate;
    const bool mustJump = std::abs(lag) > mostLagToMakeUp + 2 * heard.doubt;
    const double pace = paceFor(mustJump ? 0 : lag, static_cast<double>(frames) / outputRate_);
    const ReadPath path{position - std::floor(position), pace * format_.rate / outputRate_};
    prepareSum(path, frames);

    resampled_.resize(paddedForKernels(frames));
    const float fadeStep = mustJump ? 1 / static_cast<float>(frames) : 0;
    for (std::size_t channel = 0; channel < sum_.size(); ++channel) {
        resampler_.process({sum_[channel]}, path, std::span(resampled_).first(frames));
        for (std::size_t frame = 0; frame < frames; ++frame) {
            interleaved[frame * outputChannels_ + channel] +=
                (1 - fadeStep * static_cast<float>(frame)) * resampled_[frame];
        }
    }

    position_ = position + path.step * static_cast<double>(frames);
    if (mustJump) {
        interrupt();
    }
}

void PerformancePlayer::forgetBefore(double time)
{
    for (auto& [index, share] : shares_) {
        share.forgetBefore(time);
    }
}

std::size_t PerformancePlayer::bytes() const
{
    std::size_t sum = 0;
    for (const auto& [index, share] : shares_) {
        sum += share.bytes();
    }
    return sum;
}

std::int64_t PerformancePlayer::missedFrames() const
{
    std::int64_t sum = 0;
    for (const auto& [index, share] : shares_) {
        sum += share.missedFrames();
    }
    return sum;
}

/// Each shard has measured this machine's clock for itself, so the first that plays is followed.
std::optional<double> PerformancePlayer::frameDueAt(double time)
{
    for (const auto& [index, share] : shares_) {
        if (const auto anchor = share.anchor()) {
            anchor_ = anchor;
            break;
        }
    }
    if (!anchor_) {
        return std::nullopt;
    }
    return static_cast<double>(anchor_->frame) + (time - anchor_->heardAt) * format_.rate;
}

void PerformancePlayer::seekTo(double frame)
{
    position_ = frame;
    firstOfSum_ =
        std::llround(std::floor(frame)) - static_cast<std::int64_t>(resampler_.lookBack());
    for (std::vector<float>& channel : sum_) {
        channel.clear();
    }
}

/// A critically damped loop, which leaves no lag under a steady drift.
double PerformancePlayer::paceFor(double lag, double blockDuration)
{
    constexpr double responseTime = 1;
    drift_ = std::clamp(drift_ + lag * blockDuration / (responseTime * responseTime),
                        -mostPaceChange / 2, mostPaceChange / 2);
    return 1 + std::clamp(drift_ + 2 * lag / responseTime, -mostPaceChange, mostPaceChange);
}

void PerformancePlayer::prepareSum(const ReadPath& path, std::size_t frames)
{
    const std::int64_t first = std::llround(std::floor(position_.value())) -
                               static_cast<std::int64_t>(resampler_.lookBack());
    const std::int64_t passed = first - std::exchange(firstOfSum_, first);
    const std::size_t kept = sum_.front().size() - static_cast<std::size_t>(passed);
    const std::size_t length = std::max(resampler_.inputLength(path, frames), kept);

    for (std::vector<float>& channel : sum_) {
        channel.erase(channel.begin(), channel.begin() + passed);
        channel.resize(length);
    }
    for (auto& [index, share] : shares_) {
        share.addTo(sum_, first + static_cast<std::int64_t>(kept), length - kept);
    }
}

} // namespace scenesound::core
