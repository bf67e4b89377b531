#include "renderer/hosting/hosted_engine.h"
#include "renderer/output/silent_device.h"
#include "renderer/soundtrack/soundtrack_player.h"
#include <utility>

namespace scenesound::core {

namespace {

/// In seconds. A longer step is taken block by block, so that no animation is lost. A shorter one
/// is taken whole: what the host moves from step to step must move in every one, to have a
/// velocity.
constexpr double longestWholeStep = 0.15;

/// In seconds. Up to this, what a host renders at once is a step, as its frame would be.
constexpr double longestRenderedStep = 0.1;

/// In seconds: what a device takes at once, and what a host is thought to until it has shown more.
constexpr double deviceBurst = 0.025;
constexpr double leastPulledBurst = 0.01;

/// In seconds. A device that holds less is wanted for its promptness, which a ring before it would
/// undo. Its own thread then mixes.
constexpr double leastRingedLatency = 0.035;

constexpr int usualRate = 48000;

DeviceSettings withChannels(DeviceSettings device, OutputChannels channels)
{
    device.channels = std::move(channels);
    return device;
}

EngineSettings withRate(EngineSettings settings, int rate)
{
    settings.mix.format.rate = rate;
    return settings.withOwnClock();
}

/// Less all that names a node of the first world, and on the clock of now.
EngineSettings forNextWorld(EngineSettings settings, double elapsed)
{
    WorldSettings& world = settings.world;
    world.viewpoint.reset();
    world.events.clear();
    world.touches.clear();
    settings.mix.startTime = 0;
    if (world.loadTime != 0 && settings.mix.pacing == Pacing::RealTime) {
        world.loadTime += std::round(elapsed);
    }
    return settings.withOwnClock();
}

} // namespace

HostedEngine::HostedEngine(const std::optional<std::filesystem::path>& file,
                           EngineSettings settings, Output output, const DeviceSettings& device,
                           Diagnostics& diagnostics)
    : output_(output), deviceSettings_(withChannels(device, channelsOf(settings.mix.layout))),
      device_(output == Output::Device ? std::make_unique<DeviceFeeder>(deviceSettings_) : nullptr),
      settings_(withRate(std::move(settings),
                         device_ ? device_->rate() : device.rate.value_or(usualRate))),
      backEnd_(settings_.backEnd(settings_.mix)),
      world_(file, settings_.world, diagnostics, backEnd_.get()), cutter_(mixer().samplesPerBlock())
{
    startOutput();
}

HostedEngine::HostedEngine(const std::filesystem::path& file, HostedEngine& former,
                           Diagnostics& diagnostics)
    : output_(former.output_), deviceSettings_(former.deviceSettings_), played_(former.played_),
      settings_(forNextWorld(former.settings_, former.time_)), volume_(former.volume_),
      backEnd_(settings_.backEnd(settings_.mix)),
      world_(file, settings_.world, diagnostics, backEnd_.get()), cutter_(mixer().samplesPerBlock())
{
    device_ = std::move(former.device_);
    if (device_) {
        device_->pause();
    }
    startOutput();
}

HostedEngine::~HostedEngine()
{
    if (device_) {
        device_->finish();
    }
    dropOutgoing();
}

void HostedEngine::startOutput()
{
    Mixer& source = backEnd_->mixer();
    source.setVolume(volume_);
    source.reportTrouble(world_.scene().diagnostics());
    firstAudibleFrame_ = 0;
    mixStart_ = time_;
    if (device_) {
        const bool isPrompt =
            deviceSettings_.latency < leastRingedLatency && source.isRealTimeSafe();
        tap_ = std::make_unique<SoundTap>(source, isPrompt ? std::nullopt
                                                           : std::optional(deviceRingDuration));
    } else if (output_ == Output::Pulled) {
        tap_ = std::make_unique<SoundTap>(source, source.isRealTimeSafe()
                                                      ? std::nullopt
                                                      : std::optional(deviceSettings_.latency));
    }
    if (device_ && !outgoingTap_) {
        device_->start(*tap_, source.channels().size(), *played_);
    }
}

void HostedEngine::remix(const OutputLayout& layout, const Propagation& propagation)
{
    MixSettings mix = settings_.mix;
    mix.startTime += backEnd_->time();
    mix.layout = layout;
    mix.propagation = propagation;
    const OutputChannels formerChannels = deviceSettings_.channels;
    replaceBackEnd(settings_.backEnd(mix));

    try {
        reopenDevice(mixer().channels());
    } catch (const DeviceError&) {
        settings_.mix.startTime = mix.startTime;
        replaceBackEnd(settings_.backEnd(settings_.mix));
        restoreDevice(formerChannels);
        startOutput();
        throw;
    }
    settings_.mix = std::move(mix);
    startOutput();
}

void HostedEngine::replaceBackEnd(std::unique_ptr<BackEnd> next)
{
    next->prepareTakeover();
    world_.soundSystem().replaceBackEnd(*next);

    // If one is going out already, the present one has never been heard.
    std::swap(backEnd_, next);
    if (outgoingTap_) {
        tap_.reset();
        next->deinitialize();
    } else {
        outgoingTap_ = std::move(tap_);
        outgoingBackEnd_ = std::move(next);
    }
    if (!deviceFits(mixer().channels())) {
        dropOutgoing();
    }
}

void HostedEngine::dropOutgoing()
{
    if (outgoingTap_ && device_) {
        device_->pause();
    }
    if (outgoingBackEnd_) {
        outgoingTap_.reset();
        std::exchange(outgoingBackEnd_, nullptr)->deinitialize();
    }
}

bool HostedEngine::deviceFits(const OutputChannels& channels) const
{
    const OutputChannels& present = deviceSettings_.channels;
    return device_ && present.purposes == channels.purposes && present.ports == channels.ports;
}

/// The old one is closed first, as some devices can be open only once.
void HostedEngine::reopenDevice(const OutputChannels& channels)
{
    if (output_ == Output::Device && !deviceFits(channels)) {
        device_.reset();
        deviceSettings_.channels = channels;
        deviceSettings_.rate = static_cast<int>(settings_.mix.format.rate);
        device_ = std::make_unique<DeviceFeeder>(deviceSettings_);
    }
}

void HostedEngine::restoreDevice(const OutputChannels& channels)
{
    try {
        reopenDevice(channels);
    } catch (const DeviceError& error) {
        world_.scene().diagnostics().warn({}, std::string(error.what()) + "; going on in silence");
        deviceSettings_.name = SilentDevice::name;
        reopenDevice(channels);
    }
}

void HostedEngine::setVolume(float volume)
{
    volume_ = volume;
    backEnd_->mixer().setVolume(volume);
}

void HostedEngine::advanceTo(double time)
{
    // What the host has set up before its first step holds from the start.
    if (time_ == 0) {
        step(0, std::nullopt);
    }
    if (time <= time_) {
        return;
    }

    const std::optional<double> duration = tap_ ? stretchToKeepPace(time - time_) : std::nullopt;
    if (time - time_ > longestWholeStep) {
        stepInBlocks(time, duration);
    } else {
        step(time, duration);
    }

    const double headStart = mixer().renderedBlocks() == 0 && tap_ ? tap_->ringDelay() : 0;
    if (tap_ && !tap_->isOpen() &&
        lead() >= pace_.wantedLead() + headStart - TimeDependentNode::timeTolerance) {
        tap_->open(firstAudibleFrame_);
        if (outgoingTap_) {
            dropOutgoing();
            device_->start(*tap_, mixer().channels().size(), *played_);
        }
    }
}

void HostedEngine::step(double time, std::optional<double> duration)
{
    if (isWithinStep_) {
        throw Error("the engine cannot go on after a step that has failed");
    }
    if (beforeStep) {
        beforeStep(time);
    }
    if (duration) {
        backEnd_->stretchNextStep(*duration);
    }
    time_ = time;
    isWithinStep_ = true;
    world_.media().inputs().readUpTo(time + std::max(drift(), 0.0));
    world_.advanceTo(time);
    if (tap_) {
        backEnd_->deliverStreams();
    }
    isWithinStep_ = false;
    if (afterStep) {
        afterStep();
    }
}

void HostedEngine::stepInBlocks(double time, std::optional<double> duration)
{
    const BlockFormat& format = mixer().format();
    const double interval = time - time_;

    // The steps lie on the grid of blocks, but none is much shorter than a block.
    auto block = std::llround(time_ / format.duration()) + 1;
    for (; time_ < time; ++block) {
        const double onGrid = format.startOf(block);
        const double next = onGrid + format.duration() / 2 < time ? onGrid : time;
        step(next, duration ? std::optional(*duration * (next - time_) / interval) : std::nullopt);
    }
}

double HostedEngine::lead() const
{
    return backEnd_->time() - mixer().format().startOf(mixer().renderedBlocks());
}

std::optional<double> HostedEngine::stretchToKeepPace(double interval)
{
    const double burst = device_ ? deviceBurst : std::max(tap_->longestDraw(), leastPulledBurst);
    pace_.observe(interval, burst + mixer().format().duration() + backEnd_->graph().lead());

    const double duration = tap_->isOpen()
                                ? pace_.stretch(interval, lead())
                                : pace_.stretchBeforeStart(interval, lead(), tap_->ringDelay());
    return duration != interval ? std::optional(duration) : std::nullopt;
}

void HostedEngine::halt()
{
    if (tap_ && tap_->isOpen()) {
        // What is planned by now may be outdated when the sound goes on.
        firstAudibleFrame_ = std::llround(backEnd_->time() * mixer().format().rate) +
                             static_cast<std::int64_t>(mixer().latency());
        tap_->close();
    }
}

void HostedEngine::pull(std::span<float> interleaved) noexcept
{
    if (output_ == Output::Pulled) {
        tap_->draw(interleaved, SoundTap::Patience::None);
    } else {
        std::ranges::fill(interleaved, 0.0F);
    }
}

/// It counts on the worst phase of the blocks. So a host that asks for the same number of frames
/// again and again gets just one step each time, and what it moves moves evenly.
std::size_t HostedEngine::readyFrames() const
{
    const std::int64_t planned =
        std::llround(std::floor(backEnd_->horizon() * mixer().format().rate));
    const std::int64_t ready =
        planned - static_cast<std::int64_t>(mixer().format().frames - 1 + mixer().latency()) -
        renderedFrames_;
    return static_cast<std::size_t>(std::max<std::int64_t>(ready, 0));
}

void HostedEngine::prepare(std::size_t frames)
{
    stepUntilReady(frames, mixer().format().frames);
}

void HostedEngine::render(std::span<float> interleaved)
{
    constexpr std::size_t leastStepFrames = 32;

    const std::size_t channels = mixer().channels().size();
    const std::size_t frames = interleaved.size() / channels;
    if (static_cast<double>(frames) <= longestRenderedStep * mixer().format().rate) {
        stepUntilReady(frames, std::max(frames, leastStepFrames));
        take(interleaved);
    } else {
        // Block by block, so that plans do not pile up.
        for (std::size_t first = 0; first < interleaved.size();
             first += mixer().samplesPerBlock()) {
            const std::span<float> part = interleaved.subspan(
                first, std::min(mixer().samplesPerBlock(), interleaved.size() - first));
            prepare(part.size() / channels);
            take(part);
        }
    }
}

void HostedEngine::stepUntilReady(std::size_t frames, std::size_t stepFrames)
{
    const double rate = mixer().format().rate;
    if (time_ == 0 && frames > 0) {
        step(0, std::nullopt);
    }
    while (readyFrames() < frames) {
        step((std::round(time_ * rate) + static_cast<double>(stepFrames)) / rate, std::nullopt);
    }
}

void HostedEngine::take(std::span<float> interleaved)
{
    const std::size_t channels = mixer().channels().size();
    const std::int64_t end =
        renderedFrames_ + static_cast<std::int64_t>(interleaved.size() / channels);
    const auto mixBlock = [&](std::span<float> block) {
        backEnd_->mixer().render(block);
        backEnd_->deliverStreams(end);
        return true;
    };

    if (renderedFrames_ == 0 && !interleaved.empty()) {
        std::vector<float> latent(mixer().latency() * channels);
        cutter_.read(latent, mixBlock);
    }
    cutter_.read(interleaved, mixBlock);
    renderedFrames_ = end;
    backEnd_->deliverStreams(end);
}

std::vector<float> HostedEngine::spectrumOf(const Node& analyser)
{
    const GraphNode* node = world_.tree().graph().find(analyser);
    if (node == nullptr) {
        return {};
    }
    const double unheard = tap_ ? tap_->ringDelay() + outputDelay().device : 0;
    const std::int64_t heard =
        tap_ ? backEnd_->mixedFrames() - std::llround(unheard * mixer().format().rate)
             : renderedFrames_;
    return backEnd_->graph().spectrumOf(*node, heard);
}

OutputDelay HostedEngine::outputDelay() const
{
    const double rate = mixer().format().rate;
    if (!tap_) {
        return {.ownQueue = time_ - static_cast<double>(renderedFrames_) / rate};
    }
    const double sourceQueue = static_cast<double>(mixer().sourceQueueLatency()) / rate;
    const double inMixer = static_cast<double>(mixer().latency()) / rate - sourceQueue;
    return {.device = device_ ? device_->delay() : 0,
            .sourceQueue = sourceQueue,
            .ownQueue = std::max(lead(), 0.0) + inMixer + tap_->ringDelay()};
}

std::size_t HostedEngine::underruns() const
{
    const SoundtrackPlayer* soundtracks = mixer().soundtracks();
    return mixer().underruns() + (soundtracks != nullptr ? soundtracks->gaps() : 0) +
           (tap_ ? tap_->underruns() : 0) + (device_ ? device_->underruns() : 0);
}

void HostedEngine::reportTrouble()
{
    Diagnostics& diagnostics = world_.scene().diagnostics();
    world_.media().reportTrouble(diagnostics);
    mixer().reportTrouble(diagnostics);
    if (device_) {
        device_->reportTrouble(diagnostics);
    }
}

} // namespace scenesound::core
