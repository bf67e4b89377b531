#include "renderer/impulse/impulse_response.h"

#include "renderer/engine/silence_reasons.h"
#include "renderer/impulse/still_scene.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

EngineSettings settingsForResponse(const EngineSettings& given)
{
    if (given.duration > ImpulseResponse::longest) {
        throw ArgumentError("a response lasts at most " + toText(ImpulseResponse::longest) +
                            " s, and not " + toText(*given.duration));
    }
    EngineSettings settings = given.withOwnClock();
    settings.mix.hasLimiter = false;
    settings.world.sound.maxVoices.reset();
    return settings;
}

void appendInterleaved(PlanarSamples& channels, std::span<const float> interleaved)
{
    for (std::size_t index = 0; index < interleaved.size(); ++index) {
        channels[index % channels.size()].push_back(interleaved[index]);
    }
}

} // namespace

float ImpulseResponse::peak() const
{
    float highest = 0;
    for (const std::vector<float>& channel : channels) {
        for (const float sample : channel) {
            highest = std::max(highest, std::abs(sample));
        }
    }
    return highest;
}

ResponseTaker::ResponseTaker(const std::filesystem::path& file, const EngineSettings& settings,
                             Diagnostics& diagnostics)
    : settings_(settingsForResponse(settings)), world_(file, settings_.world, diagnostics, nullptr)
{
}

ImpulseResponse ResponseTaker::take(const SoundChoice& sound,
                                    const std::function<void(double)>& onProgress)
{
    bringToStandstill(world_);
    settle();
    startClickAt(world_, sourceOf(sound), settings_.mix.format.rate);

    // Once the click is over, that would be one more reason.
    const std::string reasonOfSilence = explainSilenceOf(sourceOf(sound));

    settings_.mix.startTime = elapsed();
    backEnd_ = settings_.backEnd(settings_.mix);
    world_.soundSystem().replaceBackEnd(*backEnd_);
    ImpulseResponse response = record(onProgress);
    backEnd_->mixer().reportTrouble(world_.scene().diagnostics());

    const SoundSource& source = sourceOf(sound);
    const std::string subject = source.node().label();
    if (response.peak() == 0) {
        source.node().warn("the response of " + subject + " is silent: " + reasonOfSilence);
    } else if (!source.isSpatialized()) {
        source.node().warn(subject + " has spatialize FALSE, so it has no delay and no acoustics");
    }
    return response;
}

const SoundSource& ResponseTaker::sourceOf(const SoundChoice& sound) const
{
    const auto sources = world_.tree().sources();
    const auto found = std::ranges::find(sources, sound.id, &SoundSource::id);
    if (found == sources.end()) {
        throw Error("the Sound " + inQuotes(sound.name) + " has left the scene");
    }
    return **found;
}

double ResponseTaker::elapsed() const
{
    const EventLoop& clock = world_.scene().events();
    return clock.now() - clock.loadTime();
}

std::string ResponseTaker::explainSilenceOf(const SoundSource& source) const
{
    const Vector3& listener = world_.tree().listener().position();
    if (std::string reason = SilenceReasons(world_.scene()).of(source, listener); !reason.empty()) {
        return reason;
    }

    const Propagation propagation = source.narrowed(settings_.mix.propagation);
    const double distance = (source.foremostSplit(listener).motion.position() - listener).norm();
    const double arrival = propagation.hasDelay ? distance / propagation.speedOfSound : 0;
    if (arrival >= settings_.duration.value_or(ImpulseResponse::longest)) {
        return "it ends before the click arrives, after " + toText(arrival) + " s";
    }
    return propagation.hasOcclusion ? "the shapes in the way let nothing through"
                                    : "nothing of the click reaches the output";
}

void ResponseTaker::settle()
{
    for (std::size_t step = 0; step < settings_.world.sound.velocitySteps + 4; ++step) {
        world_.advanceTo(elapsed() + settings_.mix.format.duration());
    }
}

ImpulseResponse ResponseTaker::record(const std::function<void(double)>& onProgress)
{
    Mixer& mixer = backEnd_->mixer();
    const BlockFormat& format = mixer.format();
    const std::int64_t mostFrames = std::llround(ImpulseResponse::longest * format.rate);

    EndFinder finder(world_, *backEnd_, 0, settings_.duration, usualLoopLimit);
    const auto end = [&] { return std::min(finder.end().value_or(mostFrames), mostFrames); };

    PlanarSamples channels(mixer.channels().size());
    std::vector<float> block(mixer.samplesPerBlock());
    for (std::int64_t steps = 0; backEnd_->mixedFrames() < end();) {
        while (backEnd_->plannedBlocks() <= mixer.renderedBlocks()) {
            world_.advanceTo(settings_.mix.startTime + format.startOf(++steps));
            finder.observe();
        }
        mixer.render(block);
        appendInterleaved(channels, block);
        onProgress(format.startOf(mixer.renderedBlocks()));
    }

    for (std::vector<float>& channel : channels) {
        channel.erase(channel.begin(),
                      channel.begin() + static_cast<std::ptrdiff_t>(mixer.latency()));
        channel.resize(static_cast<std::size_t>(end()));
    }
    if (end() != finder.end()) {
        world_.scene().diagnostics().warn({}, "the response is cut off after " +
                                                  toText(ImpulseResponse::longest) + " s");
    }
    return {std::move(channels), format.rate, mixer.channels().isAmbisonic, finder.ending()};
}

} // namespace scenesound::core
