#include "tests/benchmarks/bare_openal.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace scenesound::core::test {
namespace {

/// OpenAL Soft calls bsinc24 "23rd order Sinc".
ALint findResampler()
{
    for (ALint index = 0; index < alGetInteger(AL_NUM_RESAMPLERS_SOFT); ++index) {
        if (std::string_view(alGetStringiSOFT(AL_RESAMPLER_NAME_SOFT, index)) ==
            "23rd order Sinc") {
            return index;
        }
    }
    throw std::runtime_error("this OpenAL has no bsinc24 resampler");
}

} // namespace

BareOpenAl::BareOpenAl(const Swarm& swarm, const BlockFormat& format, OpenAlMode mode)
    : swarm_(swarm), frames_(format.frames), block_(8 * frames_), buffers_(swarm.clips.size()),
      sources_(swarm.flights.size())
{
    setenv("ALSOFT_DRIVERS", "null", 1);
    device_ = alcLoopbackOpenDeviceSOFT(nullptr);

    const auto sourceCount = static_cast<ALsizei>(sources_.size());
    const std::array<ALCint, 11> attributes{ALC_FORMAT_CHANNELS_SOFT,
                                            mode == OpenAlMode::Surround71 ? ALC_7POINT1_SOFT
                                                                           : ALC_STEREO_SOFT,
                                            ALC_FORMAT_TYPE_SOFT,
                                            ALC_FLOAT_SOFT,
                                            ALC_FREQUENCY,
                                            static_cast<ALCint>(format.rate),
                                            ALC_MONO_SOURCES,
                                            sourceCount,
                                            ALC_HRTF_SOFT,
                                            mode == OpenAlMode::Hrtf ? ALC_TRUE : ALC_FALSE,
                                            0};
    context_ = alcCreateContext(device_, attributes.data());
    alcMakeContextCurrent(context_);

    alGenBuffers(static_cast<ALsizei>(buffers_.size()), buffers_.data());
    for (std::size_t index = 0; index < buffers_.size(); ++index) {
        const Signal& clip = swarm.clips[index];
        alBufferData(buffers_[index], AL_FORMAT_MONO_FLOAT32, clip.samples.data(),
                     static_cast<ALsizei>(clip.samples.size() * sizeof(float)),
                     static_cast<ALsizei>(clip.rate));
    }

    const ALint resampler = findResampler();
    alGenSources(sourceCount, sources_.data());
    for (std::size_t index = 0; index < sources_.size(); ++index) {
        const Flight& flight = swarm.flights[index];
        alSourcei(sources_[index], AL_BUFFER, static_cast<ALint>(buffers_[flight.clip]));
        alSourcei(sources_[index], AL_LOOPING, AL_TRUE);
        alSourcei(sources_[index], AL_SOURCE_RESAMPLER_SOFT, resampler);
        alSourcef(sources_[index], AL_SEC_OFFSET, static_cast<float>(flight.clipOffset));
    }
    moveTo(0);
    alSourcePlayv(sourceCount, sources_.data());

    ALCint usesHrtf = ALC_FALSE;
    alcGetIntegerv(device_, ALC_HRTF_SOFT, 1, &usesHrtf);
    if (alGetError() != AL_NO_ERROR || (usesHrtf == ALC_TRUE) != (mode == OpenAlMode::Hrtf)) {
        throw std::runtime_error("OpenAL could not be set up");
    }
}

BareOpenAl::~BareOpenAl()
{
    alDeleteSources(static_cast<ALsizei>(sources_.size()), sources_.data());
    alDeleteBuffers(static_cast<ALsizei>(buffers_.size()), buffers_.data());
    alcMakeContextCurrent(nullptr);
    alcDestroyContext(context_);
    alcCloseDevice(device_);
}

void BareOpenAl::moveTo(double time)
{
    alcSuspendContext(context_);
    for (std::size_t index = 0; index < sources_.size(); ++index) {
        const Eigen::Vector3f position = swarm_.flights[index].positionAt(time).cast<float>();
        const Eigen::Vector3f velocity = swarm_.flights[index].velocityAt(time).cast<float>();
        alSourcefv(sources_[index], AL_POSITION, position.data());
        alSourcefv(sources_[index], AL_VELOCITY, velocity.data());
    }
    alcProcessContext(context_);
}

void BareOpenAl::render()
{
    alcRenderSamplesSOFT(device_, block_.data(), static_cast<ALCsizei>(frames_));
}

std::size_t BareOpenAl::playingSources() const
{
    return static_cast<std::size_t>(std::ranges::count_if(sources_, [](ALuint source) {
        ALint state = 0;
        alGetSourcei(source, AL_SOURCE_STATE, &state);
        return state == AL_PLAYING;
    }));
}

} // namespace scenesound::core::test
