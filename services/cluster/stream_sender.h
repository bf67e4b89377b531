#pragma once

#include "renderer/output/audio_device.h"
#include "services/cluster/cluster_news.h"
#include "services/cluster/receiver_link.h"

#include <deque>

namespace scenesound::core {

struct SenderSettings {
    std::vector<StreamTarget> targets;
    int rate = 48000;
    double latency = 0.3; ///< Seconds from sending a frame until it is heard.

    /// Takes news for the user, on whichever thread is using the sender.
    std::function<void(const ClusterNews&)> report = [](const ClusterNews&) {};

    /// Cuts its waits short. For any thread.
    std::function<bool()> shouldStop = [] { return false; };
};

/// A device whose loudspeakers hang on receivers. It tells each, in the terms of that one's own
/// clock, when every packet is to be heard.
///
/// A lone sender takes its pace from this machine's clock. Shards take theirs from the clock of
/// their first receiver, which also keeps their terms, so that any of them may come and go.
class StreamSender : public AudioDevice {
public:
    /// Throws an Error.
    explicit StreamSender(SenderSettings settings);

    /// For a shard, before its scene is loaded. Waits for the keeper, and makes the settings those
    /// of the performance that is under way, if there is one. The sender must outlive them. Throws
    /// an Error if the keeper does not answer, or if that performance is of something else.
    void joinShards(const std::filesystem::path& scene, EngineSettings& settings);

    /// Before the first write: see `Engine::firstFrame`.
    void startAt(std::int64_t frame);

    [[nodiscard]] int rate() const { return settings_.rate; }
    [[nodiscard]] double latency() const override { return settings_.latency; }
    [[nodiscard]] std::size_t underruns() const override { return underruns_; }

    void write(std::span<const float> interleaved, std::size_t channels) override;
    void drain() override;

private:
    struct Stream {
        explicit Stream(const StreamTarget& target) : link(target) {}

        ReceiverLink link;
        SoundPacket packet; ///< The one that is being filled.
        std::int64_t firstFrame = 0;
        std::optional<bool> wasAnswering;
    };

    [[nodiscard]] ReceiverLink& keeper() { return streams_.front().link; }

    /// Waits until the keeper's clock is known, and its terms are as wanted.
    Terms awaitTerms(const std::function<bool(const Terms&)>& isWanted);

    /// See `EngineSettings::joiningTime`.
    double joiningTime();

    /// How far the clock that sets the pace is ahead of the machine's.
    double leadOfPace();

    /// On the machine's clock.
    [[nodiscard]] double heardTimeOf(std::int64_t frame) const;

    void begin();
    void waitUntil(double time) const;
    void sendPacket(Stream& stream);
    void reportReceivers();

    SenderSettings settings_;
    std::deque<Stream> streams_;
    double openedAt_;
    std::optional<TermsPacket> word_; ///< A shard's.

    std::optional<double> start_; ///< When frame 0 is heard, on the clock that sets the pace.
    std::optional<double> lead_;  ///< See `leadOfPace`.
    std::int64_t nextFrame_ = 0;
    std::atomic<std::size_t> underruns_ = 0;
    bool isBehind_ = false;
};

} // namespace scenesound::core
