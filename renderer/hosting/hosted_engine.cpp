#include "renderer/hosting/hosted_engine.h"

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

constexpr int usualRate = 48000;

std::unique_ptr<DeviceFeeder> openDeviceFor(Output output, DeviceSettings device,
                                            const OutputLayout& layout)
{
    device.channels = channelsOf(layout);
    return output == Output::Device ? std::make_unique<DeviceFeeder>(std::move(device)) : nullptr;
}

std::unique_ptr<BackEnd> makeBackEndAt(int rate, EngineSettings& settings)
{
    settings.mix.format.rate = rate;
    return settings.backEnd(settings.mix);
}

} // namespace

HostedEngine::HostedEngine(const std::optional<std::filesystem::path>& file,
                           EngineSettings settings, Output output, const DeviceSettings& device,
                           Diagnostics& diagnostics)
    : output_(output), device_(openDeviceFor(output, device, settings.mix.layout)),
      backEnd_(
          makeBackEndAt(device_ ? device_->rate() : device.rate.value_or(usualRate), settings)),
      mixer_(backEnd_->mixer()), world_(file, settings.world, diagnostics, backEnd_.get()),
      cutter_(mixer_.samplesPerBlock())
{
    mixer_.reportTrouble(diagnostics);
    if (device_) {
        tap_.emplace(mixer_, deviceRingDuration);
        device_->start(*tap_, mixer_.channels().size());
    } else if (output == Output::Pulled) {
        tap_.emplace(mixer_,
                     mixer_.isRealTimeSafe() ? std::nullopt : std::optional(device.latency));
    }
}

HostedEngine::~HostedEngine()
{
    if (device_) {
        device_->finish();
    }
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

    const double headStart = mixer_.renderedBlocks() == 0 && tap_ ? tap_->ringDelay() : 0;
    if (tap_ && !tap_->isOpen() &&
        lead() >= pace_.wantedLead() + headStart - TimeDependentNode::timeTolerance) {
        tap_->open(firstAudibleFrame_);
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
    world_.advanceTo(time);
    isWithinStep_ = false;
    if (afterStep) {
        afterStep();
    }
}

void HostedEngine::stepInBlocks(double time, std::optional<double> duration)
{
    const BlockFormat& format = mixer_.format();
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
    return backEnd_->time() - mixer_.format().startOf(mixer_.renderedBlocks());
}

std::optional<double> HostedEngine::stretchToKeepPace(double interval)
{
    const double burst = device_ ? deviceBurst : std::max(tap_->longestDraw(), leastPulledBurst);
    pace_.observe(interval, burst + mixer_.format().duration());

    const double duration = tap_->isOpen()
                                ? pace_.stretch(interval, lead())
                                : pace_.stretchBeforeStart(interval, lead(), tap_->ringDelay());
    return duration != interval ? std::optional(duration) : std::nullopt;
}

void HostedEngine::halt()
{
    if (tap_ && tap_->isOpen()) {
        // What is planned by now may be outdated when the sound goes on.
        firstAudibleFrame_ = std::llround(backEnd_->time() * mixer_.format().rate) +
                             static_cast<std::int64_t>(mixer_.latency());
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
        std::llround(std::floor(backEnd_->horizon() * mixer_.format().rate));
    const std::int64_t ready =
        planned - static_cast<std::int64_t>(mixer_.format().frames - 1 + mixer_.latency()) -
        renderedFrames_;
    return static_cast<std::size_t>(std::max<std::int64_t>(ready, 0));
}

void HostedEngine::prepare(std::size_t frames)
{
    stepUntilReady(frames, mixer_.format().frames);
}

void HostedEngine::render(std::span<float> interleaved)
{
    constexpr std::size_t leastStepFrames = 32;

    const std::size_t channels = mixer_.channels().size();
    const std::size_t frames = interleaved.size() / channels;
    if (static_cast<double>(frames) <= longestRenderedStep * mixer_.format().rate) {
        stepUntilReady(frames, std::max(frames, leastStepFrames));
        take(interleaved);
    } else {
        // Block by block, so that plans do not pile up.
        for (std::size_t first = 0; first < interleaved.size(); first += mixer_.samplesPerBlock()) {
            const std::span<float> part = interleaved.subspan(
                first, std::min(mixer_.samplesPerBlock(), interleaved.size() - first));
            prepare(part.size() / channels);
            take(part);
        }
    }
}

void HostedEngine::stepUntilReady(std::size_t frames, std::size_t stepFrames)
{
    const double rate = mixer_.format().rate;
    if (time_ == 0 && frames > 0) {
        step(0, std::nullopt);
    }
    while (readyFrames() < frames) {
        step((std::round(time_ * rate) + static_cast<double>(stepFrames)) / rate, std::nullopt);
    }
}

void HostedEngine::take(std::span<float> interleaved)
{
    const auto mixBlock = [this](std::span<float> block) {
        mixer_.render(block);
        return true;
    };

    const std::size_t channels = mixer_.channels().size();
    if (renderedFrames_ == 0 && !interleaved.empty()) {
        std::vector<float> latent(mixer_.latency() * channels);
        cutter_.read(latent, mixBlock);
    }
    cutter_.read(interleaved, mixBlock);
    renderedFrames_ += static_cast<std::int64_t>(interleaved.size() / channels);
}

OutputDelay HostedEngine::outputDelay() const
{
    const double rate = mixer_.format().rate;
    if (!tap_) {
        return {.ownQueue = time_ - static_cast<double>(renderedFrames_) / rate};
    }
    const double sourceQueue = static_cast<double>(mixer_.sourceQueueLatency()) / rate;
    const double inMixer = static_cast<double>(mixer_.latency()) / rate - sourceQueue;
    return {.device = device_ ? device_->latency() : 0,
            .sourceQueue = sourceQueue,
            .ownQueue = std::max(lead(), 0.0) + inMixer + tap_->ringDelay()};
}

std::size_t HostedEngine::underruns() const
{
    return mixer_.underruns() + (tap_ ? tap_->underruns() : 0) +
           (device_ ? device_->underruns() : 0);
}

void HostedEngine::reportTrouble()
{
    Diagnostics& diagnostics = world_.scene().diagnostics();
    world_.media().reportTrouble(diagnostics);
    mixer_.reportTrouble(diagnostics);
    if (device_) {
        device_->reportTrouble(diagnostics);
    }
}

} // namespace scenesound::core
