#include "renderer/flow/voice.h"

#include <limits>

namespace scenesound::core {

Voice::Voice(VoiceSetup setup, double firstEmissionTime, const VoiceState& firstState,
             const BlockFormat& format, const Spatializer& spatializer)
    : lane_(setup.lane), track_(firstState.delay),
      chain_(std::move(setup.chain), firstEmissionTime, format),
      placement_(spatializer, setup.role, firstState.gain)
{
    if (setup.acoustics != nullptr) {
        paths_ = std::make_unique<AcousticPaths>(*setup.acoustics, setup.role, format, spatializer);
    }
}

void Voice::follow(const VoiceState& state, std::int64_t planned,
                   const VoiceWorkspace& workspace) noexcept
{
    track_.follow(state.delay);
    placement_.aim(state.gain, state.bearing, workspace);
    if (chain_.hasAir()) {
        chain_.setDistance(state.bearing.offset.norm());
    }
    lastFollowed_ = planned;
}

void Voice::release() noexcept
{
    chain_.closeBy(-std::numeric_limits<double>::infinity());
    isReleased_ = true;
}

void Voice::render(std::int64_t block, std::int64_t lastPlanned, VoiceWorkspace& workspace,
                   Bus& bus) noexcept
{
    // A plan that says nothing of a voice leaves it as it is.
    if (lastFollowed_ != lastPlanned && !isReleased_) {
        track_.hold();
    }
    if (workspace.head.isNew && lastFollowed_ != block) {
        placement_.followHead(workspace);
    }

    const BlockFormat& format = workspace.format;
    const EmissionSpan span = track_.advance(format.startOf(block), format.duration(),
                                             lastPlanned == block && !isReleased_);
    std::optional<AudioBlock> shaped =
        chain_.emit(span, workspace.delayScratch, workspace.sink.nextBuffer());
    if (paths_) {
        shaped = paths_->pass(shaped, span, workspace);
    }

    if (shaped) {
        placement_.render(*shaped, workspace, bus);
    } else {
        placement_.rest(workspace, bus);
    }
    if (paths_) {
        paths_->render(workspace, bus);
    }
}

} // namespace scenesound::core
