#include "renderer/openal/loopback.h"

#include "scenegraph/diagnostics.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>

namespace scenesound::core {

namespace {

/// It is only a limit: OpenAL makes room for sources as they come.
constexpr ALCint mostSources = 1 << 20;

struct LoopbackLayout {
    std::string_view name;
    ALCint channels;
    ALenum format;
};

constexpr std::array<LoopbackLayout, 6> loopbackLayouts{{
    {"mono", ALC_MONO_SOFT, AL_FORMAT_MONO_FLOAT32},
    {"stereo", ALC_STEREO_SOFT, AL_FORMAT_STEREO_FLOAT32},
    {"quad", ALC_QUAD_SOFT, AL_FORMAT_QUAD32},
    {"5.1", ALC_5POINT1_SOFT, AL_FORMAT_51CHN32},
    {"5.1-side", ALC_5POINT1_SOFT, AL_FORMAT_51CHN32},
    {"7.1", ALC_7POINT1_SOFT, AL_FORMAT_71CHN32},
}};

bool isNamed(const OutputLayout& layout, std::string_view name)
{
    const OutputLayout named = layoutNamed(name).value();
    if (const auto* array = std::get_if<SpeakerOutput>(&layout);
        array != nullptr && named.index() == layout.index()) {
        return array->method == PanningMethod::Vbap &&
               array->speakers == std::get<SpeakerOutput>(named).speakers;
    }
    return named.index() == layout.index();
}

const LoopbackLayout& loopbackLayoutFor(const OutputLayout& layout)
{
    const auto* binaural = std::get_if<BinauralOutput>(&layout);
    if (binaural != nullptr && binaural->hrtf) {
        throw Error("the openal back end has HRTFs of its own, and reads no SOFA file");
    }

    const auto* found = std::ranges::find_if(loopbackLayouts, [&](const LoopbackLayout& known) {
        return binaural != nullptr ? known.name == "stereo" : isNamed(layout, known.name);
    });
    if (found == loopbackLayouts.end()) {
        throw Error("the openal back end plays mono, stereo, quad, 5.1, 7.1 and binaural, with its "
                    "own panner; the native one plays any layout");
    }
    return *found;
}

/// OpenAL Soft has cut its ramps short since version 1.23. A context must be current.
std::size_t maxRampFramesOfThisVersion()
{
    int major = 0;
    int minor = 0;
    const bool isKnown =
        std::sscanf(alGetString(AL_VERSION), "%*s ALSOFT %d.%d", &major, &minor) == 2;
    return isKnown && std::pair(major, minor) < std::pair(1, 23)
               ? std::numeric_limits<std::size_t>::max()
               : 64;
}

} // namespace

Loopback::Loopback(const OutputLayout& layout, double rate)
    : device_(nullptr, alcCloseDevice), rate_(static_cast<ALsizei>(rate)),
      channels_(channelsOf(layout).size()),
      usesHrtf_(std::holds_alternative<BinauralOutput>(layout))
{
    const LoopbackLayout& known = loopbackLayoutFor(layout);
    directFormat_ = known.format;

    const std::array<std::array<ALCint, 2>, 7> attributes{{
        {ALC_FORMAT_CHANNELS_SOFT, known.channels},
        {ALC_FORMAT_TYPE_SOFT, ALC_FLOAT_SOFT},
        {ALC_FREQUENCY, rate_},
        {ALC_MONO_SOURCES, mostSources},
        {ALC_HRTF_SOFT, usesHrtf_ ? ALC_TRUE : ALC_FALSE},
        {ALC_OUTPUT_LIMITER_SOFT, ALC_FALSE},
        {0, 0},
    }};
    device_.reset(alcLoopbackOpenDeviceSOFT(nullptr));
    context_.reset(device_ ? alcCreateContext(device_.get(), attributes.front().data()) : nullptr);
    if (!context_) {
        throw Error("OpenAL cannot mix at " + toText(rate) + " Hz");
    }

    ALCint hasHrtf = ALC_FALSE;
    alcGetIntegerv(device_.get(), ALC_HRTF_SOFT, 1, &hasHrtf);
    if (usesHrtf_ && hasHrtf == ALC_FALSE) {
        throw Error("OpenAL has no HRTFs for " + toText(rate) + " Hz; try 44100 or 48000");
    }

    const CurrentContext current = enter();
    alDistanceModel(AL_NONE);
    alSpeedOfSound(speedOfSound);
    maxRampFrames_ = maxRampFramesOfThisVersion();
}

Loopback::~Loopback()
{
    const CurrentContext current = enter();
    alDeleteSources(static_cast<ALsizei>(freeSources_.size()), freeSources_.data());
    alDeleteBuffers(static_cast<ALsizei>(freeBuffers_.size()), freeBuffers_.data());
}

void Loopback::render(std::span<float> interleaved)
{
    alcRenderSamplesSOFT(device_.get(), interleaved.data(),
                         static_cast<ALCsizei>(interleaved.size() / channels_));
}

ALuint Loopback::takeSource()
{
    ALuint source = 0;
    if (freeSources_.empty()) {
        alGenSources(1, &source);
        check();
        alSourcei(source, AL_SOURCE_RELATIVE, AL_TRUE);
        alSourcef(source, AL_MAX_GAIN, alGetFloat(AL_GAIN_LIMIT_SOFT));

        // The resamplers are listed from the worst to the best.
        alSourcei(source, AL_SOURCE_RESAMPLER_SOFT, alGetInteger(AL_NUM_RESAMPLERS_SOFT) - 1);
    } else {
        source = freeSources_.back();
        freeSources_.pop_back();
    }
    alSourcef(source, AL_PITCH, 1);
    alSource3f(source, AL_VELOCITY, 0, 0, 0);
    return source;
}

void Loopback::giveBackSource(ALuint source)
{
    alSourceRewind(source);
    alSourcei(source, AL_BUFFER, 0);
    freeSources_.push_back(source);
}

ALuint Loopback::takeBuffer()
{
    ALuint buffer = 0;
    if (freeBuffers_.empty()) {
        alGenBuffers(1, &buffer);
        ++bufferCount_;
    } else {
        buffer = freeBuffers_.back();
        freeBuffers_.pop_back();
    }
    return buffer;
}

void Loopback::check()
{
    if (const ALenum status = alGetError(); status != AL_NO_ERROR) {
        throw Error(std::string("OpenAL has failed: ") + alGetString(status));
    }
}

} // namespace scenesound::core
