#include "renderer/baking/stem_recorder.h"

#include "renderer/flow/placement.h"

#include <utility>

namespace scenesound::core {

void StemRecorder::takeVoice(const Placement& voice, std::span<const float> samples)
{
    Thread& thread = threads_.try_emplace(&voice, Thread{voice.bearing(), {}}).first->second;
    if (!thread.take) {
        thread.take = stems_.takes.size();
        stems_.takes.push_back({voice.role(), stems_.frames, {}, {thread.bearing}});
    }
    thread.bearing = voice.bearing();
    thread.isInThisBlock = true;

    Stems::Take& take = stems_.takes[*thread.take];
    take.samples.insert(take.samples.end(), samples.begin(), samples.end());
    take.bearings.push_back(thread.bearing);
}

void StemRecorder::takeBus(const Bus& bus)
{
    stems_.bus.resize(bus.width());
    for (std::size_t channel = 0; channel < bus.width(); ++channel) {
        if (bus.isSounding(channel)) {
            std::vector<float>& samples = stems_.bus[channel];
            samples.resize(stems_.frames + blockFrames_);
            std::copy_n(bus.samples(channel).begin(), blockFrames_, &samples[stems_.frames]);
        }
    }
    stems_.frames += blockFrames_;

    std::erase_if(threads_, [](const auto& entry) { return !entry.second.isInThisBlock; });
    for (auto& [voice, thread] : threads_) {
        thread.isInThisBlock = false;
    }
}

Stems StemRecorder::handOver()
{
    for (auto& [voice, thread] : threads_) {
        thread.take.reset();
    }
    return std::exchange(stems_, {});
}

} // namespace scenesound::core
