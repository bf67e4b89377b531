#pragma once

#include "renderer/engine/end_finder.h"
#include "renderer/engine/engine_settings.h"
#include "renderer/hosting/pace.h"
#include "renderer/output/device_feeder.h"

#include <scenesound/engine.h>

namespace scenesound::core {

/// A world and a back end that a program steps by its own clock, and hears in one of three ways.
/// For the scene thread, but for `pull`. Times are seconds after the load.
class HostedEngine {
public:
    /// Without a file the world is empty. Of the device's settings, the rate and the latency count
    /// for any output.
    HostedEngine(const std::optional<std::filesystem::path>& file, EngineSettings settings,
                 Output output, const DeviceSettings& device, Diagnostics& diagnostics);

    /// Another world that is heard as the former was. Once it has loaded it takes the former's
    /// device, which leaves that one fit only to be destroyed.
    HostedEngine(const std::filesystem::path& file, HostedEngine& former, Diagnostics& diagnostics);

    HostedEngine(const HostedEngine&) = delete;
    HostedEngine& operator=(const HostedEngine&) = delete;
    ~HostedEngine();

    [[nodiscard]] World& world() { return world_; }
    [[nodiscard]] BackEnd& backEnd() { return *backEnd_; }
    [[nodiscard]] const Mixer& mixer() const { return backEnd_->mixer(); }
    [[nodiscard]] const MixSettings& mixSettings() const { return settings_.mix; }
    [[nodiscard]] Output output() const { return output_; }
    [[nodiscard]] double time() const { return time_; }

    /// Called round each step of the world: before, with the time that it goes to, and after.
    std::function<void(double time)> beforeStep;
    std::function<void()> afterStep;

    /// A time that is not later than the present one changes nothing, unless both are 0.
    void advanceTo(double time);

    /// Live: fades out and holds the sound until the next steps.
    void halt();

    /// Live: goes on with a new back end. What has ended and is still on its way is lost. If the
    /// back end or the device refuses, this throws and all stays as it was.
    void remix(const OutputLayout& layout, const Propagation& propagation);

    void setVolume(float volume);

    /// What the device is given.
    [[nodiscard]] PlayedSound& played() { return *played_; }

    /// Any audio thread.
    void pull(std::span<float> interleaved) noexcept;

    // Offline.

    [[nodiscard]] std::size_t readyFrames() const;
    [[nodiscard]] std::int64_t renderedFrames() const { return renderedFrames_; }

    /// Steps on block by block, until so many frames are ready.
    void prepare(std::size_t frames);

    /// The frames must be ready.
    void take(std::span<float> interleaved);

    /// Both of those.
    void render(std::span<float> interleaved);

    /// Of what is being heard, or has just been rendered. Nothing unless the node is at work.
    std::vector<float> spectrumOf(const Node& analyser);

    [[nodiscard]] OutputDelay outputDelay() const;
    [[nodiscard]] double drift() const { return backEnd_->time() - (time_ - mixStart_); }
    [[nodiscard]] std::size_t underruns() const;

    /// Warns of media, buffers and devices that have failed. Throws if there can be no more sound.
    void reportTrouble();

private:
    void startOutput();
    void replaceBackEnd(std::unique_ptr<BackEnd> next);
    void dropOutgoing();
    [[nodiscard]] bool deviceFits(const OutputChannels& channels) const;
    void reopenDevice(const OutputChannels& channels);
    void restoreDevice(const OutputChannels& channels);
    void step(double time, std::optional<double> duration);
    void stepUntilReady(std::size_t frames, std::size_t stepFrames);
    void stepInBlocks(double time, std::optional<double> duration);
    [[nodiscard]] std::optional<double> stretchToKeepPace(double interval);
    [[nodiscard]] double lead() const;

    Output output_;
    DeviceSettings deviceSettings_;
    std::shared_ptr<PlayedSound> played_ = std::make_shared<PlayedSound>();
    std::unique_ptr<DeviceFeeder> device_;
    EngineSettings settings_;
    float volume_ = 1;
    std::unique_ptr<BackEnd> backEnd_;
    World world_;
    double time_ = 0;
    double mixStart_ = 0;       ///< The time at which the back end took up the sound.
    bool isWithinStep_ = false; ///< It stays set if the step fails.

    // Live.
    std::unique_ptr<SoundTap> tap_;
    Pace pace_;
    std::int64_t firstAudibleFrame_ = 0;

    // After a remix, the device plays on from these until the new back end is far enough ahead.
    std::unique_ptr<BackEnd> outgoingBackEnd_;
    std::unique_ptr<SoundTap> outgoingTap_;

    // Offline.
    BlockCutter cutter_;
    std::int64_t renderedFrames_ = 0;
};

} // namespace scenesound::core
