#pragma once

#include "scenegraph/field_value.h"

#include <memory>
#include <variant>

namespace scenesound::core {

// What the nodes of an audio graph do to a signal, as plain values that are all within range.
// Times are in seconds, and frequencies in hertz.

/// Long arrays are shared. Two are equal if they are the same.
using SharedFloats = std::shared_ptr<const Floats>;

/// Gives the sum of its inputs.
struct Passing {
    bool operator==(const Passing&) const = default;
};

/// Gives the node's media.
struct Playing {
    bool operator==(const Playing&) const = default;
};

struct Waveform {
    enum class Shape : std::uint8_t { Sine, Square, Sawtooth, Triangular, Custom };

    Shape shape = Shape::Sine;

    /// For a custom one: the weights of each harmonic, of which the 0th is unused.
    SharedFloats cosines;
    SharedFloats sines;

    bool operator==(const Waveform&) const = default;
};

struct Oscillating {
    double frequency = 440;
    Waveform waveform;

    bool operator==(const Oscillating&) const = default;
};

/// Gives what a virtual microphone hears.
struct Listening {
    double earDistance = 0; ///< In metres.
    bool hasDoppler = false;

    bool operator==(const Listening&) const = default;
};

/// Gives some Sounds as the viewer hears them, in the output's channels.
struct Submixing {
    bool operator==(const Submixing&) const = default;
};

struct Delaying {
    double time = 0;
    double longestTime = 1;

    bool operator==(const Delaying&) const = default;
};

struct Filtering {
    enum class Type : std::uint8_t {
        LowPass,
        HighPass,
        BandPass,
        LowShelf,
        HighShelf,
        Peaking,
        Notch,
        AllPass,
    };

    Type type = Type::LowPass;
    double frequency = 350;
    double quality = 1; ///< In decibels for a low-pass and a high-pass.
    double boost = 1;   ///< The linear gain of a shelf or a peak.

    bool operator==(const Filtering&) const = default;
};

struct Convolving {
    SharedFloats response; ///< Whole channels, one after another, at the output's rate.
    std::size_t channels = 1;
    bool normalizes = false;

    bool operator==(const Convolving&) const = default;
};

struct Compressing {
    double threshold = -24; ///< In decibels, as is the knee.
    double knee = 30;
    double ratio = 12;
    double attack = 0.003; ///< For a change of 10 dB, as is the release.
    double release = 0.25;

    bool operator==(const Compressing&) const = default;
};

struct Shaping {
    SharedFloats curve; ///< At least two points.
    std::size_t oversampling = 1;

    bool operator==(const Shaping&) const = default;
};

struct Analysing {
    static constexpr std::size_t longestWindow = 32768;

    std::size_t window = 2048; ///< In frames; a power of two.
    double smoothing = 0.8;
    double gain = 1;

    bool operator==(const Analysing&) const = default;
};

/// Makes a channel of each input.
struct Merging {
    bool operator==(const Merging&) const = default;
};

struct Selecting {
    std::size_t channel = 0;

    bool operator==(const Selecting&) const = default;
};

using Operation =
    std::variant<Passing, Playing, Oscillating, Listening, Submixing, Delaying, Filtering,
                 Convolving, Compressing, Shaping, Analysing, Merging, Selecting>;

/// The most channels that a signal has.
inline constexpr std::size_t mostGraphChannels = 64;

/// To how many channels a node brings its inputs before it sums them, and how (X3D 16.3.1).
struct ChannelRule {
    enum class Mode : std::uint8_t { Max, ClampedMax, Explicit };

    Mode mode = Mode::Max;
    std::size_t count = 2;
    bool isDiscrete = false;

    [[nodiscard]] std::size_t channelsFor(std::size_t widestInput) const
    {
        return mode == Mode::Max || (mode == Mode::ClampedMax && widestInput < count) ? widestInput
                                                                                      : count;
    }

    bool operator==(const ChannelRule&) const = default;
};

} // namespace scenesound::core
