#include "renderer/native/mix_lane.h"

namespace scenesound::core {

void MixLane::admit(std::list<Voice>& starting) noexcept
{
    voices_.splice(voices_.end(), starting, starting.begin());
}

void MixLane::render(std::int64_t block, std::int64_t lastPlanned,
                     VoiceWorkspace& workspace) noexcept
{
    bus_.silence();
    for (auto next = voices_.begin(); next != voices_.end();) {
        const auto voice = next++;
        if (next != voices_.end()) {
            next->prefetchSamples();
        }
        voice->render(block, lastPlanned, workspace, bus_);
        noteContender(*voice);
        if (voice->isFinished()) {
            finished_.splice(finished_.end(), voices_, voice);
        }
    }
    workspace.sink.flush(bus_);
}

void MixLane::dismissFinished(std::list<Voice>& finished) noexcept
{
    finished.splice(finished.end(), finished_);
}

void MixLane::noteContender(Voice& voice) noexcept
{
    const Placement& placement = voice.placement();
    if (placement.hasEars() && !placement.usesEars() && !voice.isReleased() &&
        (contender_ == nullptr || placement.loudness() > contender_->placement().loudness())) {
        contender_ = &voice;
    }
}

} // namespace scenesound::core
