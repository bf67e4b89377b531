#include "renderer/native/reverberation.h"

namespace scenesound::core {

Reverberation::Reverberation(Room room, const BlockFormat& format, const Spatializer& spatializer)
    : reverberator_(format.rate), outputs_(Reverberator::outputCount, format.frames),
      sendChannel_(spatializer.firstSendChannel + static_cast<std::size_t>(room))
{
    ChannelRole role;
    role.isEqualPower = true;
    role.staysInBed = true;
    placements_.reserve(Reverberator::outputCount);
    while (placements_.size() < Reverberator::outputCount) {
        placements_.emplace_back(spatializer, role, 0.0F);
    }
}

void Reverberation::follow(const ReverberationState& state,
                           const VoiceWorkspace& workspace) noexcept
{
    reverberator_.tune(state.tuning);
    for (std::size_t index = 0; index < placements_.size(); ++index) {
        if (!reverberator_.isRinging()) {
            placements_[index].forgetAim();
        }
        placements_[index].aim(state.gains.at(index), {state.directions.at(index)}, workspace);
    }
}

void Reverberation::render(VoiceWorkspace& workspace, Bus& bus) noexcept
{
    if (!bus.isSounding(sendChannel_) && !reverberator_.isRinging()) {
        return;
    }

    const std::size_t frames = workspace.format.frames;
    outputs_.silence();
    reverberator_.process(bus.open(sendChannel_).first(frames), outputs_);

    for (std::size_t index = 0; index < placements_.size(); ++index) {
        if (workspace.head.isNew) {
            placements_[index].followHead(workspace);
        }
        const std::span<float> buffer = workspace.sink.nextBuffer();
        std::ranges::copy(outputs_.samples(index).first(frames), buffer.begin());
        placements_[index].render({buffer}, workspace, bus);
    }
    workspace.sink.flush(bus);
}

} // namespace scenesound::core
