#include "renderer/output/openal_device.h"

#include "renderer/output/openal_context.h"
#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <thread>
#include <vector>

namespace scenesound::core {
namespace {

constexpr std::size_t bufferCount = 8;

std::string listOfDevices()
{
    std::string list;
    for (const DeviceInfo& device : listOpenAlDevices()) {
        appendToList(list, inQuotes(device.name));
    }
    return list;
}

/// One of OpenAL's formats, and for each of its channels the one of ours that fills it.
struct Wiring {
    static constexpr std::size_t silent = mostOpenAlChannels;

    ALenum format;
    std::vector<std::size_t> sources;
};

/// The channels go to those of a stereo, quad, 5.1 or 7.1 device, in the order of a WAVE file.
Wiring wiringFor(const OutputChannels& channels)
{
    if (channels.purposes == ChannelLayout{Speaker::FrontCenter}) {
        return {AL_FORMAT_STEREO_FLOAT32, {0, 0}};
    }

    Wiring wiring{AL_FORMAT_71CHN32, {0, 1, 2, 3, 4, 5, 6, 7}};
    if (channels.size() <= 2) {
        wiring = {AL_FORMAT_STEREO_FLOAT32, {0, 1}};
    } else if (channels.size() <= 4) {
        wiring = {AL_FORMAT_QUAD32, {0, 1, 2, 3}};
    } else if (channels.size() <= 6) {
        // A 5.1 device has a side pair or a back pair. OpenAL does not tell which, and drops what
        // is for the other, so the surround channels are offered as both.
        wiring.sources = {0, 1, 2, 3, 4, 5, 4, 5};
    }

    const auto isMissing = [&channels](std::size_t source) { return source >= channels.size(); };
    std::ranges::replace_if(wiring.sources, isMissing, Wiring::silent);
    return wiring;
}

class OpenAlDevice : public AudioDevice {
public:
    explicit OpenAlDevice(const DeviceSettings& settings)
        : device_(alcOpenDevice(settings.name.empty() ? nullptr : settings.name.c_str()),
                  alcCloseDevice),
          latency_(settings.latency), wiring_(wiringFor(settings.channels))
    {
        if (!device_) {
            const std::string devices = settings.name.empty() ? "" : listOfDevices();
            throw Error(devices.empty() ? "no sound device could be opened"
                                        : "no sound device is named " + inQuotes(settings.name) +
                                              "; there are " + devices);
        }
        createContext(settings.rate);

        const CurrentContext current(context_.get());
        alGenSources(1, &source_);
        alGenBuffers(bufferCount, buffers_.data());
        alSourcei(source_, AL_DIRECT_CHANNELS_SOFT, AL_TRUE);
        check();
        freeBuffers_.assign(buffers_.begin(), buffers_.end());
    }

    OpenAlDevice(const OpenAlDevice&) = delete;
    OpenAlDevice& operator=(const OpenAlDevice&) = delete;

    ~OpenAlDevice() override
    {
        const CurrentContext current(context_.get());
        alDeleteSources(1, &source_);
        alDeleteBuffers(bufferCount, buffers_.data());
    }

    [[nodiscard]] int rate() const { return rate_; }
    [[nodiscard]] double latency() const override { return latency_; }
    [[nodiscard]] std::size_t underruns() const override { return underruns_; }

    /// The buffer that is being filled, and those between OpenAL and the loudspeakers.
    [[nodiscard]] double furtherDelay() const override
    {
        ALCint64SOFT nanoseconds = 0;
        if (alcIsExtensionPresent(device_.get(), "ALC_SOFT_device_clock") == ALC_TRUE) {
            const auto get = reinterpret_cast<LPALCGETINTEGER64VSOFT>(
                alcGetProcAddress(device_.get(), "alcGetInteger64vSOFT"));
            get(device_.get(), ALC_DEVICE_LATENCY_SOFT, 1, &nanoseconds);
        }
        return latency_ / bufferCount / 2 + 1e-9 * static_cast<double>(nanoseconds);
    }

    [[nodiscard]] std::optional<double> timeUntilHeard() const override
    {
        const CurrentContext current(context_.get());
        const auto get =
            reinterpret_cast<LPALGETSOURCEDVSOFT>(alGetProcAddress("alGetSourcedvSOFT"));
        if (get == nullptr) {
            return std::nullopt;
        }

        // In seconds: how far it has mixed into the queue, and how long until that is heard.
        std::array<ALdouble, 2> offsetAndLatency{};
        get(source_, AL_SEC_OFFSET_LATENCY_SOFT, offsetAndLatency.data());
        if (sourceProperty(AL_SOURCE_STATE) != AL_PLAYING) {
            return std::nullopt;
        }
        const std::size_t frames = (bufferCount - freeBuffers_.size()) * bufferFrames() +
                                   waiting_.size() / wiring_.sources.size();
        return static_cast<double>(frames) / rate_ - offsetAndLatency[0] + offsetAndLatency[1];
    }

    void write(std::span<const float> interleaved, std::size_t channels) override
    {
        const CurrentContext current(context_.get());
        const std::size_t bufferSamples = wiring_.sources.size() * bufferFrames();
        for (std::size_t first = 0; first < interleaved.size(); first += channels) {
            for (const std::size_t source : wiring_.sources) {
                waiting_.push_back(source != Wiring::silent ? interleaved[first + source] : 0);
            }
            if (waiting_.size() == bufferSamples) {
                queueWaitingSamples();
            }
        }
    }

    void drain() override
    {
        const CurrentContext current(context_.get());

        // Silence pushes the last samples through the buffers behind OpenAL.
        waiting_.resize(waiting_.size() +
                        wiring_.sources.size() * static_cast<std::size_t>(rate_ / 10));
        queueWaitingSamples();
        keepPlaying();
        while (sourceProperty(AL_SOURCE_STATE) == AL_PLAYING) {
            pause();
        }
        check();
    }

private:
    [[nodiscard]] std::size_t bufferFrames() const
    {
        return static_cast<std::size_t>(std::ceil(latency_ * rate_ / bufferCount));
    }

    void createContext(std::optional<int> rate)
    {
        std::vector<ALCint> attributes{ALC_OUTPUT_LIMITER_SOFT, ALC_FALSE, ALC_HRTF_SOFT,
                                       ALC_FALSE};
        if (rate) {
            attributes.insert(attributes.end(), {ALC_FREQUENCY, *rate});
        }
        attributes.push_back(0);

        context_.reset(alcCreateContext(device_.get(), attributes.data()));
        if (!context_) {
            throw Error("the sound device cannot be started");
        }
        alcGetIntegerv(device_.get(), ALC_FREQUENCY, 1, &rate_);
        rate_ = rate.value_or(rate_);
    }

    void queueWaitingSamples()
    {
        reclaimPlayedBuffers();
        while (freeBuffers_.empty()) {
            keepPlaying();
            pause();
            reclaimPlayedBuffers();
        }

        alBufferData(freeBuffers_.back(), wiring_.format, waiting_.data(),
                     static_cast<ALsizei>(waiting_.size() * sizeof(float)), rate_);
        alSourceQueueBuffers(source_, 1, &freeBuffers_.back());
        freeBuffers_.pop_back();
        waiting_.clear();
        check();
    }

    void reclaimPlayedBuffers()
    {
        // A stopped source counts whatever is queued on it as played, so it is rewound to wait for
        // a full queue again.
        const bool hasRunDry = sourceProperty(AL_SOURCE_STATE) == AL_STOPPED;
        for (ALint played = sourceProperty(AL_BUFFERS_PROCESSED); played > 0; --played) {
            alSourceUnqueueBuffers(source_, 1, &freeBuffers_.emplace_back());
        }
        if (hasRunDry) {
            ++underruns_;
            alSourceRewind(source_);
        }
        check();
    }

    void keepPlaying() const
    {
        if (sourceProperty(AL_SOURCE_STATE) == AL_INITIAL) {
            alSourcePlay(source_);
        }
    }

    void pause() const
    {
        std::this_thread::sleep_for(std::chrono::duration<double>(latency_ / bufferCount / 4));
    }

    [[nodiscard]] ALint sourceProperty(ALenum property) const
    {
        ALint value = 0;
        alGetSourcei(source_, property, &value);
        return value;
    }

    void check() const
    {
        ALCint isConnected = ALC_TRUE;
        alcGetIntegerv(device_.get(), ALC_CONNECTED, 1, &isConnected);
        if (isConnected == ALC_FALSE) {
            throw DeviceLost("the sound device is gone");
        }
        if (const ALenum status = alGetError(); status != AL_NO_ERROR) {
            throw Error(std::string("the sound device failed: ") + alGetString(status));
        }
    }

    OwnedAlDevice device_;
    OwnedAlContext context_{nullptr, alcDestroyContext};
    double latency_;
    Wiring wiring_;
    int rate_ = 0;
    ALuint source_ = 0;
    std::array<ALuint, bufferCount> buffers_{};
    std::vector<ALuint> freeBuffers_;
    std::vector<float> waiting_;
    std::size_t underruns_ = 0;
};

} // namespace

std::vector<DeviceInfo> listOpenAlDevices()
{
    const char* preferred = alcGetString(nullptr, ALC_DEFAULT_ALL_DEVICES_SPECIFIER);
    const std::string defaultName = preferred != nullptr ? preferred : "";

    // The names follow each other, each ended by a zero, and an empty one ends the list.
    std::vector<DeviceInfo> devices;
    const char* name = alcGetString(nullptr, ALC_ALL_DEVICES_SPECIFIER);
    for (; name != nullptr && *name != '\0'; name += devices.back().name.size() + 1) {
        devices.push_back({name, "OpenAL", name == defaultName, {}});
    }
    return devices;
}

OpenedDevice openOpenAlDevice(const DeviceSettings& settings)
{
    auto device = std::make_unique<OpenAlDevice>(settings);
    const int rate = device->rate();
    return {std::move(device), rate};
}

} // namespace scenesound::core
