#include "renderer/engine/engine.h"

#include "renderer/output/live_output.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {
namespace {

/// In seconds: how far the scene runs ahead of the audio thread, to ride out its own stalls. It has
/// to be less where it follows the position of a live head.
constexpr double usualSceneLead = 0.5;
constexpr double trackedSceneLead = 0.05;

template <typename Request>
void warnOfLateEvents(const std::vector<Request>& events, double duration, Diagnostics& diagnostics)
{
    for (const Request& event : events) {
        if (event.time >= duration) {
            diagnostics.warn({}, event.label() + " comes after the end of the sound");
        }
    }
}

/// Soundtracks belong to the first shard.
std::unique_ptr<BackEnd> makeBackEndAt(double startTime, const EngineSettings& settings)
{
    MixSettings mix = settings.mix;
    mix.startTime += startTime;
    if (settings.world.sound.shard.index > 0) {
        mix.playlist = nullptr;
    }
    return settings.backEnd(mix);
}

std::optional<double> timeLeftAfter(double start, std::optional<double> duration)
{
    return duration ? std::optional(std::max(*duration - start, 0.0)) : std::nullopt;
}

} // namespace

Engine::Engine(const std::filesystem::path& file, const EngineSettings& settings,
               Diagnostics& diagnostics)
    : Engine(settings.withOwnClock(), file, diagnostics)
{
}

Engine::Engine(const EngineSettings& settings, const std::filesystem::path& file,
               Diagnostics& diagnostics)
    : backEnd_(settings.joiningTime ? nullptr : makeBackEndAt(0, settings)),
      format_(settings.mix.format),
      sceneLead_(settings.mix.tracker && settings.mix.tracker->isLive() ? trackedSceneLead
                                                                        : usualSceneLead),
      world_(file.empty() ? std::nullopt : std::optional(file), settings.world, diagnostics,
             backEnd_.get()),
      firstBlock_(settings.joiningTime ? join(settings) : 0),
      end_(world_, *backEnd_, 0, timeLeftAfter(format_.startOf(firstBlock_), settings.duration),
           settings.loopLimit),
      block_(mixer().samplesPerBlock())
{
    mixer().reportTrouble(diagnostics);
    if (settings.duration) {
        warnOfLateEvents(settings.world.events, *settings.duration, diagnostics);
        warnOfLateEvents(settings.world.touches, *settings.duration, diagnostics);
    }
}

/// It takes every step that the others took, so that scripts and sensors come to the same state.
std::int64_t Engine::join(const EngineSettings& settings)
{
    // For what was hurried to find its place, and then its velocity.
    const auto settlingSteps = static_cast<std::int64_t>(settings.world.sound.velocitySteps) + 4;

    std::int64_t block = 0;
    while (format_.startOf(block + settlingSteps) < settings.joiningTime()) {
        world_.hurryTo(format_.startOf(++block));
    }
    if (const std::int64_t last = block + settlingSteps; settings.joiningTime() > 0) {
        while (block < last) {
            world_.advanceTo(format_.startOf(++block));
        }
    }

    backEnd_ = makeBackEndAt(format_.startOf(block), settings);
    if (block > 0) {
        backEnd_->prepareTakeover();
    }
    world_.soundSystem().replaceBackEnd(*backEnd_);
    return block;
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
        if (end_.end() && std::max<std::int64_t>(first, 0) >= *end_.end()) {
            return {};
        }
        // Helpers mix this block while the next is planned.
        mixer().beginBlock();
        planAhead(block + 2);
        mixer().finishBlock(block_);
    } while (first + frames <= 0);

    const std::int64_t skipped = std::max<std::int64_t>(-first, 0);
    const std::int64_t end = end_.end() ? std::min(frames, *end_.end() - first) : frames;
    backEnd_->deliverStreams(first + end);
    const std::size_t channels = mixer().channels().size();
    return std::span(block_).subspan(static_cast<std::size_t>(skipped) * channels,
                                     static_cast<std::size_t>(end - skipped) * channels);
}

void Engine::play(AudioDevice& device, const std::function<bool()>& shouldStop)
{
    LiveOutput output(mixer(), device);
    const std::int64_t lead =
        output.blocksInFirstBurst() + std::llround(std::ceil(sceneLead_ / format_.duration()));
    planAhead(lead);
    world_.media().waitForStreams();

    const auto passOnEnd = [&] {
        if (end_.end()) {
            output.endAt(*end_.end() + static_cast<std::int64_t>(mixer().latency()));
        }
    };
    passOnEnd();
    output.start();

    while (!output.hasEnded()) {
        passOnEnd();
        backEnd_->deliverStreams(end_.end());
        if (shouldStop()) {
            output.fadeOut();
        }

        // A block at a time, so that a scene that cannot keep up can still be stopped.
        if (backEnd_->plannedBlocks() < mixer().renderedBlocks() + lead) {
            planAhead(backEnd_->plannedBlocks() + 1);
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
    }

    backEnd_->deliverStreams(end_.end());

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
    while (backEnd_->plannedBlocks() < blocks) {
        world_.advanceTo(format_.startOf(++steps_));
        end_.observe();
    }
}

} // namespace scenesound::core
