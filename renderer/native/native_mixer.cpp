#include "renderer/native/native_mixer.h"

#include "renderer/dsp/denormals.h"

#include <algorithm>

namespace scenesound::core {
namespace {

void followStates(const BlockPlan& plan, std::size_t lane, const VoiceWorkspace& workspace) noexcept
{
    const auto& states = plan.states[lane];
    for (std::size_t index = 0; index < states.size(); ++index) {
        prefetchAhead<Hops::One>(states, index, &std::pair<Voice*, VoiceState>::first);
        states[index].first->follow(states[index].second, plan.block, workspace);
    }
}

/// More threads than lanes would have nothing to do.
std::size_t threadsFor(const MixSettings& settings)
{
    return std::clamp<std::size_t>(settings.threads, 1, laneCount);
}

} // namespace

NativeMixer::NativeMixer(const MixSettings& settings, const Spatializer& spatializer,
                         SpscQueue<BlockPlan>& plans, GraphPlayer* graph, StemSink* stems)
    : Mixer(settings, graph), plans_(plans), spatializer_(spatializer), stems_(stems),
      ranking_(spatializer_.mostFilteredVoices.value_or(0)),
      sum_(spatializer_.busWidth, format().frames),
      filters_(spatializer_.paths, spatializer_.busWidth, format().frames),
      output_(channels().size(), format().frames),
      crew_(threadsFor(settings) - 1, threadName, [this](std::size_t part, std::size_t member) {
          renderLane(busyLanes_[part], workspaces_[member]);
      })
{
    kernels(); // Chooses them now, so that the audio thread need not.

    busyLanes_.reserve(laneCount);
    lanes_.reserve(laneCount);
    while (lanes_.size() < laneCount) {
        lanes_.emplace_back(spatializer_.busWidth, format().frames);
    }
    while (workspaces_.size() < threadsFor(settings)) {
        workspaces_.emplace_back(format(), spatializer_).stems = stems;
    }
    if (settings.propagation.hasReverberation) {
        for (const Room room : {Room::Near, Room::Far}) {
            reverberations_.emplace_back(room, format(), spatializer_);
        }
    }
}

void NativeMixer::reportOwnTrouble(Diagnostics& diagnostics) const
{
    if (spatializer_.warning) {
        diagnostics.warn({}, *spatializer_.warning);
    }
}

std::size_t NativeMixer::voiceCount() const
{
    std::size_t count = 0;
    for (const MixLane& lane : lanes_) {
        count += lane.voiceCount();
    }
    return count;
}

void NativeMixer::startMixing() noexcept
{
    for (VoiceWorkspace& workspace : workspaces_) {
        workspace.head = headTurn();
    }
    rankContenders();
    takePlans();
    if (plan_ == nullptr) {
        countUnplannedBlock();
    }

    busyLanes_.clear();
    for (std::size_t lane = 0; lane < laneCount; ++lane) {
        if (lane != streamLane && lanes_[lane].voiceCount() > 0) {
            busyLanes_.push_back(lane);
        }
    }
    crew_.begin(busyLanes_.size());
    renderLane(streamLane, workspaces_.front());
}

void NativeMixer::mix(std::span<float> interleaved) noexcept
{
    crew_.finish();
    if (std::exchange(plan_, nullptr) != nullptr) {
        plans_.pop();
    }

    sum_.silence();
    sum_.add(lanes_[streamLane].sum());
    for (const std::size_t lane : busyLanes_) {
        sum_.add(lanes_[lane].sum());
    }

    for (Reverberation& reverberation : reverberations_) {
        reverberation.render(workspaces_.front(), sum_);
    }

    output_.silence();
    if (stems_ != nullptr) {
        stems_->takeBus(sum_);
    } else {
        filters_.process(sum_, output_);
    }
    output_.interleave(interleaved);
}

/// This block's own plan is kept for the lanes. Any before it came late, and is followed here.
void NativeMixer::takePlans() noexcept
{
    for (BlockPlan* plan = plans_.front(); plan != nullptr && plan->block <= renderedBlocks();
         plan = plans_.front()) {
        startAndStopVoices(*plan);
        followAcoustics(*plan);
        lastPlanned_ = plan->block;
        if (plan->block == renderedBlocks()) {
            plan_ = plan;
            return;
        }

        for (std::size_t lane = 0; lane < laneCount; ++lane) {
            followStates(*plan, lane, workspaces_.front());
        }
        plans_.pop();
    }
}

void NativeMixer::startAndStopVoices(BlockPlan& plan) noexcept
{
    for (const auto& [voice, ending] : plan.endings) {
        voice->chain().end(ending);
    }
    for (const auto& [voice, clock] : plan.clocks) {
        voice->chain().changeClock(clock);
    }
    for (Voice* voice : plan.released) {
        voice->release();
        ranking_.withdraw(voice->placement());
    }

    while (!plan.starting.empty()) {
        Voice& voice = plan.starting.front();
        if (!voice.isReleased()) {
            ranking_.offer(voice.placement());
        }
        lanes_[voice.lane()].admit(plan.starting);
    }

    for (MixLane& lane : lanes_) {
        lane.dismissFinished(plan.finished);
    }
}

void NativeMixer::followAcoustics(const BlockPlan& plan) noexcept
{
    for (const auto& [voice, state] : plan.acoustics) {
        voice->paths().follow(state, std::span(plan.taps).subspan(state.firstTap, state.tapCount),
                              workspaces_.front());
    }
    for (std::size_t room = 0; room < plan.reverberations.size(); ++room) {
        reverberations_[room].follow(plan.reverberations[room], workspaces_.front());
    }
}

/// Free places are filled at once. But a change-over costs a second pair of ears while it lasts, so
/// only the loudest of the rest may take a place from another voice.
void NativeMixer::rankContenders() noexcept
{
    Placement* loudest = nullptr;
    for (MixLane& lane : lanes_) {
        Voice* contender = lane.takeContender();
        if (contender == nullptr) {
            continue;
        }
        if (ranking_.hasFreePlace()) {
            ranking_.offer(contender->placement());
        } else if (loudest == nullptr || contender->placement().loudness() > loudest->loudness()) {
            loudest = &contender->placement();
        }
    }
    if (loudest != nullptr) {
        ranking_.offer(*loudest);
    }
}

void NativeMixer::renderLane(std::size_t lane, VoiceWorkspace& workspace) noexcept
{
    const ScopedFlushToZero flushToZero;
    if (plan_ != nullptr) {
        followStates(*plan_, lane, workspace);
    }
    lanes_[lane].render(renderedBlocks(), lastPlanned_, workspace);
}

} // namespace scenesound::core
