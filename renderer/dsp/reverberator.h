#pragma once

#include "renderer/dsp/band_splitter.h"
#include "renderer/dsp/bus.h"
#include "renderer/dsp/predelay.h"

namespace scenesound::core {

/// A feedback delay network whose lines carry all bands side by side. Each band has plain gains of
/// its own, so it decays at exactly its rate, and no change of tuning can make it unstable.
///
/// The input enters at many points along the lines, as if it had long been in them. So the response
/// is dense and exponential from its start. Its energy, as the mean over the outputs, is 1.
class Reverberator {
public:
    /// They are as good as uncorrelated.
    static constexpr std::size_t outputCount = 16;

    struct Tuning {
        Bands times = Bands::Zero(); ///< In seconds, to fall by 60 dB.
        double onset = 0;            ///< In seconds after the input.

        /// In seconds: how long it takes to fall by 70 dB.
        [[nodiscard]] double ringingTime() const;
    };

    explicit Reverberator(double rate);

    // These are for the audio thread.

    /// It glides there, unless it is silent.
    void tune(const Tuning& tuning) noexcept;

    [[nodiscard]] bool isRinging() const { return level_ > 0; }

    /// Adds a block to the first `outputCount` channels of the bus.
    void process(std::span<const float> input, Bus& output) noexcept;

private:
    /// No line is shorter, so that a stretch's output does not depend on itself.
    static constexpr std::size_t stretchFrames = 64;
    using Stretch = std::array<Bands, stretchFrames>;

    /// What is left after some frames, in each band. It goes evenly to each new value.
    struct Decay {
        Bands gain = Bands::Zero();
        std::size_t frames = 0;
        float sign = 1;
    };

    struct Line {
        Decay decay;
        std::vector<Bands> ring;
        std::size_t position = 0;
        std::vector<Decay> entries;
    };

    void settle() noexcept;
    void followLevel(std::span<const float> input) noexcept;
    void glide(std::size_t frames) noexcept;
    void takeInput(std::span<const float> input) noexcept;
    void readLine(Line& line, std::span<Bands> output) noexcept;
    void mixLines(std::size_t frames) noexcept;

    [[nodiscard]] Bands wantedInputGain() const noexcept;
    [[nodiscard]] Bands gainOf(const Decay& decay) const noexcept;

    /// Moves it on by so many frames, and returns the step for each.
    Bands advance(Decay& decay, std::size_t frames) const noexcept;

    BandSplitter splitter_;
    Bands nepersPerFrame_ = Bands::Ones();
    Bands wantedNepers_ = Bands::Ones();
    Bands inputGain_ = Bands::Zero();

    double rate_;
    Predelay predelay_;
    std::array<Line, outputCount> lines_;
    std::vector<Stretch> stretches_; ///< One for each line.
    std::vector<Bands> pastInput_;   ///< A ring whose length is a power of two.
    std::size_t inputPosition_ = 0;
    float framesPerEntry_ = 0;

    /// About how loud it may still be, against its last input. 0 once that is negligible.
    double level_ = 0;
    double framesOnWayIn_ = 0;
    bool isGliding_ = false;
};

} // namespace scenesound::core
