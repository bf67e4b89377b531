#include "nodes/sound/processors.h"

#include <bit>
#include <cmath>

namespace scenesound::core {

Operation Delay::operation() const
{
    constexpr double webAudioLimit = 180;
    const double longest = numberWithin(*this, maxDelayTime_, 0, webAudioLimit);
    if (get(delayTime_) > longest) {
        warn("Delay's delayTime is above its maxDelayTime, which is used instead");
        return Delaying{longest, longest};
    }
    return Delaying{numberWithin(*this, delayTime_, 0, longest), longest};
}

double BiquadFilter::gain() const
{
    return boosts() ? std::copysign(1.0, gainField()) : gainField();
}

Operation BiquadFilter::operation() const
{
    return Filtering{.type = filterType(),
                     .frequency =
                         numberWithin(*this, frequency_, 0, 1e9) * detuneFactor(*this, detune_),
                     .quality = numberWithin(*this, qualityFactor_, -1e9, 1e9),
                     .boost = boosts() ? std::abs(gainField()) : 1};
}

Filtering::Type BiquadFilter::filterType() const
{
    return static_cast<Filtering::Type>(keywordIndex(*this, "type",
                                                     {"LOWPASS", "HIGHPASS", "BANDPASS", "LOWSHELF",
                                                      "HIGHSHELF", "PEAKING", "NOTCH", "ALLPASS"}));
}

bool BiquadFilter::boosts() const
{
    using enum Filtering::Type;
    const Filtering::Type kind = filterType();
    return kind == LowShelf || kind == HighShelf || kind == Peaking;
}

Operation Convolver::operation() const
{
    std::int32_t channels = get<std::int32_t>("numberOfChannels");
    if (channels != 1 && channels != 2 && channels != 4) {
        warn("Convolver's numberOfChannels is not 1, 2 or 4; 1 is used");
        channels = 1;
    }
    if (buffer_.get()->empty()) {
        warn(label() + " has an empty buffer, and so gives silence");
    }
    return Convolving{buffer_.get(), static_cast<std::size_t>(channels), get<bool>("normalize")};
}

Operation DynamicsCompressor::operation() const
{
    return Compressing{.threshold = numberWithin(*this, threshold_, -100, 0),
                       .knee = numberWithin(*this, knee_, 0, 100),
                       .ratio = numberWithin(*this, ratio_, 1, 20),
                       .attack = numberWithin(*this, attack_, 0, 10),
                       .release = numberWithin(*this, release_, 0, 10)};
}

void DynamicsCompressor::reportReduction(double decibels)
{
    if (decibels != get(reduction_)) {
        events().runCascade([&] { emit(reduction_, decibels); });
    }
}

Operation WaveShaper::operation() const
{
    if (curve_.get()->size() < 2) {
        return Passing();
    }
    const std::size_t doublings = keywordIndex(*this, "oversample", {"NONE", "2X", "4X"});
    return Shaping{curve_.get(), std::size_t{1} << doublings};
}

Operation Analyser::operation() const
{
    const auto asked = static_cast<std::size_t>(std::max(get<std::int32_t>("fftSize"), 0));
    const std::size_t window =
        std::bit_ceil(std::clamp<std::size_t>(asked, 32, Analysing::longestWindow));
    if (window != asked) {
        warn("Analyser's fftSize is no power of two from 32 to 32768; " + std::to_string(window) +
             " is used");
    }
    return Analysing{window, numberWithin(*this, field<double>("smoothingTimeConstant"), 0, 1),
                     gainField()};
}

Operation ChannelSelector::operation() const
{
    const std::int32_t channel = get<std::int32_t>("channelSelection");
    return Selecting{channel < 0 ? mostGraphChannels : static_cast<std::size_t>(channel)};
}

} // namespace scenesound::core
