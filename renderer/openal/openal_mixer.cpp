#include "renderer/openal/openal_mixer.h"

namespace scenesound::core {

namespace {

/// Shorter buffers would cost OpenAL more in upkeep than in mixing.
constexpr std::size_t leastBufferFrames = 128;

BlockFormat bufferFormatFor(const BlockFormat& format)
{
    return {format.rate, std::max(format.frames, leastBufferFrames)};
}

/// With one worker, a sink that is held up would starve all.
std::size_t workersFor(const MixSettings& settings)
{
    return settings.pacing == Pacing::Offline ? 0
                                              : std::clamp<std::size_t>(settings.threads, 2, 16);
}

} // namespace

OpenAlMixer::OpenAlMixer(const MixSettings& settings, const Spatializer& spatializer,
                         SpscQueue<BlockPlan>& plans, GraphPlayer* graph)
    : Mixer(settings, graph), plans_(plans), bufferFormat_(bufferFormatFor(settings.format)),
      planningBlocks_(
          static_cast<std::int64_t>(format().blocksIn(1.75 * bufferFormat_.duration()))),
      queuedBlocks_(static_cast<std::int64_t>(format().blocksIn(settings.sourceQueue))),
      loopback_(settings.layout, settings.format.rate),
      levels_(loopback_), surroundings_{loopback_, levels_, spatializer, bufferFormat_.frames},
      queue_(std::in_place, bufferFormat_, workersFor(settings))
{
}

OpenAlMixer::~OpenAlMixer()
{
    queue_.reset();
    const CurrentContext current = loopback_.enter();
    voices_.clear();
}

std::size_t OpenAlMixer::sourceQueueLatency() const
{
    return static_cast<std::size_t>(queuedBlocks_) * format().frames;
}

std::size_t OpenAlMixer::ownLatency() const
{
    return static_cast<std::size_t>(planningBlocks_) * format().frames + sourceQueueLatency();
}

std::size_t OpenAlMixer::tail() const
{
    constexpr std::size_t longestHrtf = 256;
    return loopback_.usesHrtf() ? longestHrtf : 0;
}

void OpenAlMixer::reportOwnTrouble(Diagnostics& diagnostics) const
{
    if (hasFailed_) {
        throw Error(failure_);
    }
    if (underruns() > 0) {
        diagnostics.warn({}, "buffers came too late for OpenAL, and silence took their place");
    }
}

void OpenAlMixer::mix(std::span<float> interleaved) noexcept
{
    std::ranges::fill(interleaved, 0.0F);
    if (hasFailed_) {
        return;
    }

    try {
        const CurrentContext current = loopback_.enter();
        takePlans();

        const std::int64_t block = renderedBlocks();
        for (StreamedVoice& voice : voices_) {
            voice.plan(block, lastPlanned_);
            voice.order(block - planningBlocks_);
        }

        // A device asks for blocks in bursts, so the sinks are given time by the clock.
        const std::chrono::duration<double> patience(0.75 * format().startOf(queuedBlocks_));
        deadlines_.push_back(BufferQueue::Clock::now() +
                             std::chrono::round<std::chrono::microseconds>(patience));

        play(block - planningBlocks_ - queuedBlocks_, interleaved);
        voices_.remove_if([this](StreamedVoice& voice) { return voice.retire(finished_); });
        Loopback::check();
    } catch (const std::exception& error) {
        failure_ = error.what();
        hasFailed_ = true;
    }
}

void OpenAlMixer::takePlans()
{
    for (BlockPlan* plan = plans_.front(); plan != nullptr && plan->block <= renderedBlocks();
         plan = plans_.front()) {
        follow(*plan);
        plan->finished.splice(plan->finished.end(), finished_);
        lastPlanned_ = plan->block;
        plans_.pop();
    }
    if (lastPlanned_ != renderedBlocks()) {
        countUnplannedBlock();
    }
}

void OpenAlMixer::follow(BlockPlan& plan)
{
    while (!plan.starting.empty()) {
        const Voice* voice = &plan.starting.front();
        plannedVoices_[voice] =
            &voices_.emplace_back(plan.starting, surroundings_, *queue_, format());
    }
    for (const auto& lane : plan.states) {
        for (const auto& [voice, state] : lane) {
            plannedVoices_.at(voice)->follow(state, plan.block);
        }
    }
    for (const auto& [voice, ending] : plan.endings) {
        plannedVoices_.at(voice)->end(ending);
    }
    for (const auto& [voice, clock] : plan.clocks) {
        plannedVoices_.at(voice)->changeClock(clock);
    }
    for (const Voice* voice : plan.released) {
        plannedVoices_.extract(voice).mapped()->release();
    }
}

void OpenAlMixer::play(std::int64_t block, std::span<float> interleaved)
{
    alDeferUpdatesSOFT();
    startingSources_.clear();
    for (StreamedVoice& voice : voices_) {
        if (const auto source = voice.cue(block, headTurn())) {
            startingSources_.push_back(*source);
        }
    }

    writeBuffers({});
    if (std::ssize(deadlines_) > queuedBlocks_) {
        const auto deadline = deadlines_.front();
        deadlines_.pop_front();
        while (std::ranges::any_of(voices_, &StreamedVoice::isWaiting) &&
               BufferQueue::Clock::now() < deadline) {
            writeBuffers(deadline);
        }
    }
    for (StreamedVoice& voice : voices_) {
        if (voice.fillWithSilence()) {
            countUnderrun();
        }
    }

    if (!startingSources_.empty()) {
        alSourcePlayv(static_cast<ALsizei>(startingSources_.size()), startingSources_.data());
    }
    renderInSlices(interleaved);
}

/// Where OpenAL's ramps are shorter than a block, a changing level would come early and in steps.
void OpenAlMixer::renderInSlices(std::span<float> interleaved)
{
    const std::size_t frames = format().frames;
    const std::size_t channels = loopback_.channels();
    for (std::size_t first = 0; first < frames;) {
        const std::size_t count = std::min(frames - first, loopback_.maxRampFrames());
        if (count < frames) {
            for (const StreamedVoice& voice : voices_) {
                voice.rampGainTo(static_cast<float>(first + count) / static_cast<float>(frames));
            }
        }

        alProcessUpdatesSOFT(); // Those of the block's start have been deferred.
        loopback_.render(interleaved.subspan(first * channels, count * channels));
        first += count;
    }
}

void OpenAlMixer::writeBuffers(BufferQueue::Clock::time_point deadline)
{
    for (const ShapedBuffer& buffer : queue_->take(deadline)) {
        // One whose number has gone to a silent buffer is dropped.
        if (StreamingSource& source = buffer.sink->source;
            buffer.number == source.queuedBuffers()) {
            source.queue(std::span(buffer.samples).first(bufferFormat_.frames));
            source.isStarving = false;
        }
    }
}

} // namespace scenesound::core
