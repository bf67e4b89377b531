#include "renderer/output/jack_device.h"

#include "renderer/output/jack_client.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>
#include <utility>

namespace scenesound::core {
namespace {

/// In frames.
constexpr std::size_t longestJackPeriod = 8192;

/// The writer fills a ring, and JACK's own thread empties it into the ports.
class JackDevice : public AudioDevice {
public:
    JackDevice(JackClient client, const DeviceSettings& settings)
        : patch_(*client, settings), rate_(jack_get_sample_rate(client.get())),
          channels_(settings.channels.size()),
          askedFill_(static_cast<std::size_t>(std::ceil(settings.latency * rate_))),
          capacity_(std::max(askedFill_, 2 * longestJackPeriod)),
          period_(jack_get_buffer_size(client.get())), ring_(capacity_ * channels_),
          client_(std::move(client))
    {
        const auto onCycle = [](jack_nframes_t frames, void* self) {
            static_cast<JackDevice*>(self)->playCycle(frames);
            return 0;
        };
        const auto onShutdown = [](void* self) { static_cast<JackDevice*>(self)->isGone_ = true; };
        jack_set_process_callback(client_.get(), onCycle, this);
        jack_on_shutdown(client_.get(), onShutdown, this);

        if (jack_activate(client_.get()) != 0) {
            throw Error("the JACK server does not take this client");
        }
        patch_.maintain();
    }

    [[nodiscard]] double latency() const override { return static_cast<double>(fill()) / rate_; }
    [[nodiscard]] std::size_t underruns() const override { return underruns_; }

    [[nodiscard]] std::optional<double> timeUntilHeard() const override
    {
        if (!isPlaying_ || isGone_) {
            return std::nullopt;
        }

        jack_nframes_t portLatency = 0;
        for (jack_port_t* port : patch_.ports()) {
            if (jack_latency_range_t range{}; port != nullptr) {
                jack_port_get_latency_range(port, JackPlaybackLatency, &range);
                portLatency = std::max(portLatency, range.max);
            }
        }
        return std::chrono::duration<double>(startOfRing_.load() - Clock::now()).count() +
               static_cast<double>(written_ + portLatency) / rate_;
    }

    void write(std::span<const float> interleaved, std::size_t /*channels*/) override
    {
        while (!interleaved.empty()) {
            const std::size_t place = written_ % capacity_;
            const std::size_t held = written_ - played_;
            const std::size_t frames = std::min(
                {interleaved.size() / channels_, capacity_ - place, std::max(fill(), held) - held});
            std::copy_n(interleaved.begin(), frames * channels_, &ring_[place * channels_]);
            interleaved = interleaved.subspan(frames * channels_);
            written_ += frames;
            if (frames == 0) {
                pause();
            }
        }
    }

    void drain() override
    {
        isDraining_ = true;
        while (played_ < written_) {
            pause();
        }

        // The last frames are still in the server's buffers.
        for (const std::size_t last = cycles_ + 3; cycles_ < last;) {
            pause();
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    /// How many frames the ring is to hold. The server's period may change at any time.
    [[nodiscard]] std::size_t fill() const noexcept
    {
        return std::clamp(2 * period_, askedFill_, capacity_);
    }

    /// JACK's thread. As at the start, after running dry it waits for the ring to fill.
    void playCycle(std::size_t frames) noexcept
    {
        period_ = frames;
        const std::size_t first = played_;
        const std::size_t ready = written_ - first;
        noteStartOfCycle(first);
        isPlaying_ = isPlaying_ || ready >= fill() || isDraining_;
        const std::size_t count = isPlaying_ ? std::min(frames, ready) : 0;

        for (std::size_t channel = 0; channel < channels_; ++channel) {
            if (jack_port_t* port = patch_.ports()[channel]) {
                auto* samples = static_cast<float*>(
                    jack_port_get_buffer(port, static_cast<jack_nframes_t>(frames)));
                copyChannel(channel, first, {samples, count});
                std::fill(samples + count, samples + frames, 0.0F);
            }
        }
        played_ = first + count;
        ++cycles_;

        if (isPlaying_ && count < frames && !isDraining_) {
            isPlaying_ = false;
            ++underruns_;
        }
    }

    /// This client's turn may come late in the cycle, but the server knows when that began.
    void noteStartOfCycle(std::size_t firstFrame) noexcept
    {
        const std::size_t framesAgo = firstFrame + jack_frames_since_cycle_start(client_.get());
        const std::chrono::duration<double> ago(static_cast<double>(framesAgo) / rate_);
        startOfRing_ = Clock::now() - std::chrono::duration_cast<Clock::duration>(ago);
    }

    void copyChannel(std::size_t channel, std::size_t first,
                     std::span<float> samples) const noexcept
    {
        std::size_t place = first % capacity_;
        for (float& sample : samples) {
            sample = ring_[place * channels_ + channel];
            place = place + 1 < capacity_ ? place + 1 : 0;
        }
    }

    /// Waits for a moment, and now and then looks after the server and the connections.
    void pause()
    {
        constexpr std::chrono::milliseconds betweenChecks{250};
        constexpr int mostIdleChecks = 12;

        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        if (isGone_ || idleChecks_ > mostIdleChecks) {
            throw DeviceLost(isGone_ ? "the JACK server is gone" : "the JACK server has stalled");
        }

        if (Clock::now() > lastCheck_ + betweenChecks) {
            lastCheck_ = Clock::now();
            const std::size_t cycles = cycles_;
            idleChecks_ = std::exchange(checkedCycles_, cycles) == cycles ? idleChecks_ + 1 : 0;
            patch_.maintain();
        }
    }

    JackPatch patch_;
    double rate_;
    std::size_t channels_;
    std::size_t askedFill_; ///< In frames, as is the capacity.
    std::size_t capacity_;

    // Shared with JACK's thread.
    std::atomic<std::size_t> period_;
    std::vector<float> ring_;
    std::atomic<std::size_t> written_ = 0;
    std::atomic<std::size_t> played_ = 0;
    std::atomic<std::size_t> cycles_ = 0;
    std::atomic<std::size_t> underruns_ = 0;
    std::atomic<bool> isDraining_ = false;
    std::atomic<bool> isGone_ = false;
    std::atomic<bool> isPlaying_ = false;

    /// When frame 0 would have left, for the frames that leave now to be on time.
    std::atomic<Clock::time_point> startOfRing_;

    Clock::time_point lastCheck_ = Clock::now();
    std::size_t checkedCycles_ = 0;
    int idleChecks_ = 0;

    JackClient client_; ///< The last, so that its thread ends first.
};

} // namespace

std::vector<DeviceInfo> listJackDevices()
{
    const JackClient client = joinJackServer();
    return client ? devicesOn(*client) : std::vector<DeviceInfo>();
}

OpenedDevice openJackDevice(const DeviceSettings& settings)
{
    JackClient client = joinJackServer();
    if (!client) {
        throw Error("no JACK server is running (start jackd, or with PipeWire use pw-jack)");
    }

    const auto rate = static_cast<int>(jack_get_sample_rate(client.get()));
    if (settings.rate.value_or(rate) != rate) {
        throw Error("the JACK server runs at " + std::to_string(rate) + " Hz, and not at " +
                    std::to_string(*settings.rate));
    }
    return {std::make_unique<JackDevice>(std::move(client), settings), rate};
}

} // namespace scenesound::core
