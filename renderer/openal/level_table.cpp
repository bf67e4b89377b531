#include "renderer/openal/level_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace scenesound::core {

namespace {

constexpr float halfCircle = std::numbers::pi_v<float>;

/// In frames: 1 kHz at the usual rate.
constexpr std::size_t probePeriod = 48;

float measureLevel(Loopback& loopback)
{
    // The first stretch lets the gains and the decoder's filters settle.
    std::vector<float> buffer(3 * probePeriod * loopback.channels());
    loopback.render(buffer);
    const std::span samples = std::span(buffer).first(probePeriod * loopback.channels());
    loopback.render(samples);

    const Eigen::Map<Eigen::VectorXf> period(samples.data(), std::ssize(samples));
    return period.norm() / std::sqrt(probePeriod / 2.0F);
}

} // namespace

LevelTable::LevelTable(Loopback& loopback)
{
    // On headphones the level is meant to vary with the direction.
    levels_.setOnes();
    if (loopback.usesHrtf()) {
        return;
    }

    std::array<float, probePeriod> tone{};
    for (std::size_t frame = 0; frame < probePeriod; ++frame) {
        tone.at(frame) = std::sin(2 * halfCircle * static_cast<float>(frame) / probePeriod);
    }

    const CurrentContext current = loopback.enter();
    const ALuint buffer = loopback.takeBuffer();
    const ALuint source = loopback.takeSource();
    alBufferData(buffer, AL_FORMAT_MONO_FLOAT32, tone.data(), sizeof tone, loopback.rate());
    alSourcei(source, AL_BUFFER, static_cast<ALint>(buffer));
    alSourcei(source, AL_LOOPING, AL_TRUE);
    alSourcePlay(source);

    for (int row = 0; row < levels_.rows(); ++row) {
        for (int column = 0; column < levels_.cols(); ++column) {
            const float fromTop = halfCircle * static_cast<float>(row) / stepsInHalfTurn;
            const float azimuth = halfCircle * (static_cast<float>(column) / stepsInHalfTurn - 1);
            alSource3f(source, AL_POSITION, std::sin(fromTop) * std::sin(azimuth),
                       std::cos(fromTop), -std::sin(fromTop) * std::cos(azimuth));
            levels_(row, column) = std::max(measureLevel(loopback), 0.1F);
        }
    }

    // The filters ring out.
    alSourcef(source, AL_GAIN, 0);
    std::vector<float> rest(static_cast<std::size_t>(loopback.rate() / 4) * loopback.channels());
    loopback.render(rest);

    alSourcei(source, AL_LOOPING, AL_FALSE);
    loopback.giveBackSource(source);
    loopback.giveBackBuffer(buffer);
    Loopback::check();
}

float LevelTable::levelFrom(const Eigen::Vector3f& direction) const
{
    const float down =
        std::acos(std::clamp(direction.y(), -1.0F, 1.0F)) / halfCircle * stepsInHalfTurn;
    const float along =
        (std::atan2(direction.x(), -direction.z()) / halfCircle + 1) * stepsInHalfTurn;
    const int row = std::clamp(static_cast<int>(down), 0, stepsInHalfTurn - 1);
    const int column = std::clamp(static_cast<int>(along), 0, 2 * stepsInHalfTurn - 1);

    const auto levelIn = [&](int line) {
        return std::lerp(levels_(line, column), levels_(line, column + 1),
                         along - static_cast<float>(column));
    };
    return std::lerp(levelIn(row), levelIn(row + 1), down - static_cast<float>(row));
}

} // namespace scenesound::core
