#include "renderer/flow/voice.h"

#include <algorithm>
#include <cmath>

namespace scenesound {

VoiceWorkspace::VoiceWorkspace(const BlockFormat& blockFormat, const Panner& outputPanner)
    : format(blockFormat), panner(outputPanner),
      rampBlocks(static_cast<std::size_t>(std::ceil(fadeDuration / format.duration()))),
      scratch(format), sink(format.frames, panner.channels().size()),
      gainsBefore(panner.channels().size())
{
}

Voice::Voice(VoiceSetup setup, double firstEmissionTime, const DelayCurve& firstDelay,
             const BlockFormat& format, std::size_t outputChannels)
    : clipRate_(setup.clip->rate()),
      demultiplexer_(std::move(setup.clip), setup.channel, setup.direction,
                     std::llround(setup.clock.frameAt(std::max(firstEmissionTime, setup.opensAt)))),
      delay_(setup.clock, firstDelay), shaper_(setup.opensAt, setup.keepsAttack),
      gainPairs_(2 * outputChannels)
{
    if (!setup.stages.empty()) {
        insertedStages_ = std::make_unique<InsertedStages>(
            demultiplexer_, std::move(setup.stages), clipRate_, DelayScratch::longestRead(format));
    }
}

void Voice::follow(const VoiceState& state, std::int64_t planned,
                   const VoiceWorkspace& workspace) noexcept
{
    delay_.follow(state.delay);

    workspace.panner.pan(state.bearing, targetGains());
    for (float& target : targetGains()) {
        target *= state.gain;
    }

    // The shaper fades a new voice in, so its gain need not.
    if (lastFollowed_ < 0) {
        std::ranges::copy(targetGains(), gains().begin());
    }
    rampBlocksLeft_ = workspace.rampBlocks;
    lastFollowed_ = planned;
}

void Voice::end(const VoiceEnding& ending) noexcept
{
    shaper_.closeBy(ending.closedAt);
    demultiplexer_.setEnd(ending.endFrame);
}

void Voice::release() noexcept
{
    shaper_.closeBy(-std::numeric_limits<double>::infinity());
    isReleased_ = true;
}

void Voice::render(std::int64_t block, std::int64_t lastPlanned, VoiceWorkspace& workspace) noexcept
{
    // A plan that says nothing of a voice leaves it as it is.
    if (lastFollowed_ != lastPlanned && !isReleased_) {
        delay_.hold();
    }
    const BlockFormat& format = workspace.format;
    const EmissionSpan span = delay_.advance(format.startOf(block), format.duration(),
                                             lastPlanned == block && !isReleased_);

    std::ranges::copy(gains(), workspace.gainsBefore.begin());
    advanceGains();
    if (!shaper_.advance(span)) {
        return;
    }

    ChannelStream& input =
        insertedStages_ ? static_cast<ChannelStream&>(*insertedStages_) : demultiplexer_;
    const std::span<float> buffer = workspace.sink.nextBuffer();
    delay_.read(input, workspace.scratch, buffer);

    const double mediaTime = delay_.clock().frameAt(span.start) / clipRate_;
    workspace.sink.add(shaper_.shape(buffer, mediaTime), workspace.gainsBefore, gains());
}

std::span<float> Voice::gains() noexcept
{
    return std::span(gainPairs_).first(gainPairs_.size() / 2);
}

std::span<float> Voice::targetGains() noexcept
{
    return std::span(gainPairs_).last(gainPairs_.size() / 2);
}

void Voice::advanceGains() noexcept
{
    if (rampBlocksLeft_ == 0) {
        return;
    }
    const float remaining = 1 - 1 / static_cast<float>(rampBlocksLeft_--);
    for (std::size_t channel = 0; channel < gains().size(); ++channel) {
        const float target = targetGains()[channel];
        gains()[channel] = target + remaining * (gains()[channel] - target);
    }
}

} // namespace scenesound
