#include "renderer/engine/engine.h"

#include "renderer/output/live_output.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {
namespace {

/// In seconds: how far the scene runs ahead of the audio thread, to ride out its own stalls.
constexpr double sceneLead = 0.5;

/// In seconds: the length of a world in which nothing ever plays. An empty file would puzzle.
constexpr double lengthOfSilence = 1;

template <typename Request>
void warnOfLateEvents(const std::vector<Request>& events, double duration, Diagnostics& diagnostics)
{
    for (const Request& event : events) {
        if (event.time >= duration) {
            diagnostics.warn({}, event.label() + " comes after the end of the sound");
        }
    }
}

} // namespace

Engine::Engine(const std::filesystem::path& file, const EngineSettings& settings,
               Diagnostics& diagnostics)
    : renderer_(settings.mix), format_(settings.mix.format), loopLimit_(settings.loopLimit),
      cutOffTime_(loopLimit_.value_or(0)), world_(file, settings.world, diagnostics, &renderer_),
      outlook_(world_), block_(mixer().samplesPerBlock())
{
    if (const auto& warning = mixer().spatializer().warning) {
        diagnostics.warn({}, *warning);
    }

    if (settings.duration) {
        length_ = std::llround(*settings.duration * format_.rate);
        warnOfLateEvents(settings.world.events, *settings.duration, diagnostics);
        warnOfLateEvents(settings.world.touches, *settings.duration, diagnostics);
    } else if (outlook_.hasFallenSilent()) {
        length_ = std::llround(lengthOfSilence * format_.rate);
        ending_ = Ending::NothingPlays;
    }
}

std::span<const float> Engine::render()
{
    const auto frames = static_cast<std::int64_t>(format_.frames);
    const auto latency = static_cast<std::int64_t>(mixer().latency());

    std::int64_t first = 0; // Of the block, in the frames of the result.
    do {
        const std::int64_t block = mixer().renderedBlocks();
        first = block * frames - latency;
        planAhead(block + 1);
        if (length_ && std::max<std::int64_t>(first, 0) >= *length_) {
            return {};
        }
        // Helpers mix this block while the next is planned.
        mixer().beginBlock();
        planAhead(block + 2);
        mixer().finishBlock(block_);
    } while (first + frames <= 0);

    const std::int64_t skipped = std::max<std::int64_t>(-first, 0);
    const std::int64_t end = length_ ? std::min(frames, *length_ - first) : frames;
    const std::size_t channels = mixer().channels().size();
    return std::span(block_).subspan(static_cast<std::size_t>(skipped) * channels,
                                     static_cast<std::size_t>(end - skipped) * channels);
}

void Engine::play(AudioDevice& device, const std::function<bool()>& shouldStop)
{
    const std::int64_t lead = LiveOutput::blocksInFirstBurst(format_, device) +
                              std::llround(std::ceil(sceneLead / format_.duration()));
    planAhead(lead);
    world_.media().waitForStreams();

    LiveOutput output(mixer(), device);
    const auto passOnEnd = [&] {
        if (length_) {
            output.endAt(*length_ + static_cast<std::int64_t>(mixer().latency()));
        }
    };
    passOnEnd();
    output.start();

    while (!output.hasEnded()) {
        passOnEnd();
        if (shouldStop()) {
            output.fadeOut();
        }

        // A block at a time, so that a scene that cannot keep up can still be stopped.
        if (renderer_.plannedBlocks() < mixer().renderedBlocks() + lead) {
            planAhead(renderer_.plannedBlocks() + 1);
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
    }

    Diagnostics& diagnostics = world_.scene().diagnostics();
    if (device.underruns() > 0) {
        diagnostics.warn({}, "the sound device ran dry " + std::to_string(device.underruns()) +
                                 " times; a larger --latency or a smaller --max-voices may help");
    }
    if (mixer().unplannedBlocks() > 0) {
        diagnostics.warn({}, "the scene could not keep up; some changes were heard late");
    }
}

void Engine::planAhead(std::int64_t blocks)
{
    while (renderer_.plannedBlocks() < blocks) {
        world_.advanceTo(format_.startOf(++steps_));
        if (!length_) {
            lookForEnd();
        }
    }
}

void Engine::lookForEnd()
{
    outlook_.observe();
    const std::int64_t planned =
        renderer_.plannedBlocks() * static_cast<std::int64_t>(format_.frames);

    if (planned > 0 && outlook_.hasFallenSilent() && !renderer_.isRingingOut()) {
        length_ = planned + static_cast<std::int64_t>(mixer().spatializer().tail());
        ending_ = Ending::LastSoundArrived;
        return;
    }
    if (!loopLimit_ || planned < std::llround(cutOffTime_ * format_.rate)) {
        return;
    }

    // What is sent, or starts to loop, after the limit gets as long again to be heard.
    const bool isEndless = outlook_.isEndless() && !world_.hasPendingEvents();
    if (!isEndless) {
        isPastLimit_ = true;
    } else if (std::exchange(isPastLimit_, false)) {
        cutOffTime_ = format_.startOf(steps_) + *loopLimit_;
    } else {
        length_ = std::llround(cutOffTime_ * format_.rate);
        ending_ = Ending::LoopLimit;
    }
}

} // namespace scenesound::core
