#include "renderer/openal/streaming_source.h"

#include <array>
#include <cmath>
#include <numbers>

namespace scenesound::core {

namespace {

/// OpenAL's B-format is Furse-Malham's W, X, Y, Z. These are the places of ACN 0 to 3 in it.
constexpr std::array<std::size_t, 4> furseMalhamChannels{0, 2, 3, 1};

std::vector<float> nativeGains(const Spatializer& spatializer, const ChannelRole& role,
                               const Bearing& bearing)
{
    const Panner& panner = *spatializer.sectionFor(role).panner;
    std::vector<float> gains(panner.width());
    panner.pan(bearing, role, gains);
    return gains;
}

} // namespace

StreamingSource::StreamingSource(SourceSurroundings& surroundings, const ChannelRole& role,
                                 const VoiceState& firstState)
    : surroundings_(surroundings), role_(role), polarity_(firstState.gain < 0 ? -1 : 1),
      name_(surroundings.loopback.takeSource())
{
    if (role.fieldOrder > 0) {
        kind_ = Kind::Field;
        format_ = AL_FORMAT_BFORMAT3D_FLOAT32;
        wiring_.assign(furseMalhamChannels.size(), 0);
        const float sign = firstState.bearing.isFieldMirrored ? -1 : 1;
        wiring_[furseMalhamChannels.at(role.harmonic)] =
            role.harmonic == 0 ? 1 / std::numbers::sqrt2_v<float> : sign;
    } else if (!role.isSpatialized ||
               (role.isLowFrequency && surroundings.spatializer.lowFrequency)) {
        wireDirectly(firstState.bearing);
    }
    alSourcei(name_, AL_DIRECT_CHANNELS_SOFT, kind_ == Kind::Direct ? AL_TRUE : AL_FALSE);
    alSource3f(name_, AL_POSITION, 0, 0, 0);
}

StreamingSource::~StreamingSource()
{
    surroundings_.loopback.giveBackSource(name_);
    for (const ALuint buffer : buffers_) {
        surroundings_.loopback.giveBackBuffer(buffer);
    }
}

void StreamingSource::wireDirectly(const Bearing& bearing)
{
    const Spatializer& spatializer = surroundings_.spatializer;
    const std::vector<float> gains = nativeGains(spatializer, role_, bearing);
    const std::size_t firstChannel = spatializer.sectionFor(role_).firstChannel;

    kind_ = Kind::Direct;
    format_ = surroundings_.loopback.directFormat();
    wiring_.assign(surroundings_.loopback.channels(), 0);
    for (const FilterPath& path : spatializer.paths) {
        if (path.input >= firstChannel && path.input < firstChannel + gains.size()) {
            wiring_[path.output] += gains[path.input - firstChannel] * path.taps.front();
        }
    }

    // OpenAL pans a buffer of one channel even if that is the only one.
    if (wiring_.size() == 1) {
        wiring_.front() /= surroundings_.levels.levelFrom(-Eigen::Vector3f::UnitZ());
    }
}

void StreamingSource::queue(std::span<const float> samples)
{
    std::vector<float>& data = surroundings_.scratch;
    data.assign(surroundings_.bufferFrames * wiring_.size(), 0);
    for (std::size_t channel = 0; channel < wiring_.size(); ++channel) {
        const float share = polarity_ * wiring_[channel];
        for (std::size_t frame = 0; frame < samples.size(); ++frame) {
            data[frame * wiring_.size() + channel] = share * samples[frame];
        }
    }

    const ALuint buffer = buffers_.emplace_back(surroundings_.loopback.takeBuffer());
    alBufferData(buffer, format_, data.data(), static_cast<ALsizei>(data.size() * sizeof(float)),
                 surroundings_.loopback.rate());
    alSourceQueueBuffers(name_, 1, &buffer);
}

double StreamingSource::reclaim()
{
    ALint played = 0;
    alGetSourcei(name_, AL_BUFFERS_PROCESSED, &played);
    for (; played > 0; --played, ++playedBuffers_) {
        alSourceUnqueueBuffers(name_, 1, &buffers_.front());
        surroundings_.loopback.giveBackBuffer(buffers_.front());
        buffers_.pop_front();
    }

    // The offset has 32 bits of fraction.
    std::array<ALint64SOFT, 2> offsetAndLatency{};
    alGetSourcei64vSOFT(name_, AL_SAMPLE_OFFSET_LATENCY_SOFT, offsetAndLatency.data());
    return static_cast<double>(playedBuffers_) * static_cast<double>(surroundings_.bufferFrames) +
           std::ldexp(static_cast<double>(offsetAndLatency[0]), -32);
}

void StreamingSource::steer(float gain, const Bearing& bearing, double dopplerFactor)
{
    // OpenAL has no negative gain. A new sign is heard once the queue has been played.
    polarity_ = gain < 0 ? -1 : 1;
    startGain_ = endGain_.value_or(std::abs(gain));
    endGain_ = std::abs(gain);

    if (kind_ == Kind::Placed) {
        place(bearing, dopplerFactor);
    } else {
        alSourcef(name_, AL_PITCH, static_cast<float>(dopplerFactor));
    }
    if (kind_ == Kind::Field) {
        turnField(bearing);
    }
    alSourcef(name_, AL_GAIN, *endGain_ * panningGain_);
}

void StreamingSource::rampGainTo(float share) const
{
    if (endGain_ && *endGain_ != startGain_) {
        alSourcef(name_, AL_GAIN, std::lerp(startGain_, *endGain_, share) * panningGain_);
    }
}

void StreamingSource::place(const Bearing& bearing, double dopplerFactor)
{
    // In stereo, a channel that is fanned out goes all the way to its side.
    ChannelRole role = role_;
    if (surroundings_.loopback.channels() == 2 && !surroundings_.loopback.usesHrtf()) {
        role.direction = {role.side, 0, -std::sqrt(std::max(1 - role.side * role.side, 0.0F))};
    }
    const Eigen::Vector3f heading = bearing.heading(role);
    const Eigen::Vector3f direction =
        heading.norm() > 1e-3F ? heading.normalized() : Eigen::Vector3f(0, 0, -1);

    float level = 1;
    if (!surroundings_.loopback.usesHrtf()) {
        std::vector<float> gains = nativeGains(surroundings_.spatializer, role_, bearing);
        level = Eigen::Map<Eigen::VectorXf>(gains.data(), std::ssize(gains)).norm();
    }

    // The listener rests at the origin. From that, a source that recedes at v has the factor
    // c / (c + v); the planner's factor has the listener's own motion in it already.
    const Eigen::Vector3f velocity =
        direction * static_cast<float>(Loopback::speedOfSound * (1 / dopplerFactor - 1));

    panningGain_ = level / surroundings_.levels.levelFrom(direction);
    alSourcefv(name_, AL_POSITION, direction.data());
    alSourcefv(name_, AL_VELOCITY, velocity.data());
}

void StreamingSource::turnField(const Bearing& bearing) const
{
    const Eigen::Vector3f ahead = bearing.fieldOrientation * -Eigen::Vector3f::UnitZ();
    const Eigen::Vector3f up = bearing.fieldOrientation * Eigen::Vector3f::UnitY();
    const std::array<float, 6> orientation{ahead.x(), ahead.y(), ahead.z(), up.x(), up.y(), up.z()};
    alSourcefv(name_, AL_ORIENTATION, orientation.data());
}

} // namespace scenesound::core
