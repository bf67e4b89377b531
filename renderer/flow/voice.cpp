#include "renderer/flow/voice.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {

Voice::Voice(VoiceSetup setup, double firstEmissionTime, const VoiceState& firstState,
             const BlockFormat& format, const Spatializer& spatializer)
    : lane_(setup.lane), clipRate_(setup.clip->rate()),
      demultiplexer_(std::move(setup.clip), setup.channel, setup.direction,
                     std::llround(setup.clock.frameAt(std::max(firstEmissionTime, setup.opensAt)))),
      delay_(setup.clock, firstState.delay), shaper_(setup.opensAt, setup.keepsAttack),
      placement_(spatializer, setup.role, firstState.gain)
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
    placement_.aim(state.gain, state.bearing, workspace.rampBlocks);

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

void Voice::render(std::int64_t block, std::int64_t lastPlanned, VoiceWorkspace& workspace,
                   Bus& bus) noexcept
{
    // A plan that says nothing of a voice leaves it as it is.
    if (lastFollowed_ != lastPlanned && !isReleased_) {
        delay_.hold();
    }
    const BlockFormat& format = workspace.format;
    const EmissionSpan span = delay_.advance(format.startOf(block), format.duration(),
                                             lastPlanned == block && !isReleased_);

    if (!shaper_.advance(span)) {
        placement_.rest(workspace, bus);
        return;
    }

    ChannelStream& input =
        insertedStages_ ? static_cast<ChannelStream&>(*insertedStages_) : demultiplexer_;
    const std::span<float> buffer = workspace.sink.nextBuffer();
    delay_.read(input, workspace.delayScratch, buffer);

    const double mediaTime = delay_.clock().frameAt(span.start) / clipRate_;
    placement_.render(shaper_.shape(buffer, mediaTime), workspace, bus);
}

} // namespace scenesound::core
