#pragma once

#include "renderer/layout/output_layout.h"

namespace scenesound::core {

/// Noise from each loudspeaker of a layout in turn, at the level that its trim and its distance
/// give it. So in a room that is set up right, all sound equally loud from the listener's place.
class SpeakerCheck {
public:
    /// In seconds: a burst and the pause after it.
    static constexpr double turnDuration = 1;

    SpeakerCheck(const OutputLayout& layout, double rate);

    /// The channels that feed a loudspeaker, in rising order.
    [[nodiscard]] const std::vector<std::size_t>& channels() const { return channels_; }

    /// One turn, interleaved: pink noise at -20 dB RMS, and for a subwoofer only its low end.
    [[nodiscard]] std::vector<float> turnOf(std::size_t channel) const;

private:
    double rate_;
    ChannelLayout purposes_;
    std::vector<double> gains_;
    std::vector<std::size_t> channels_;
};

} // namespace scenesound::core
