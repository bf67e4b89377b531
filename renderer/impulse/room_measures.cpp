#include "renderer/impulse/room_measures.h"

#include "renderer/impulse/octave_filter.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace scenesound::core {
namespace {

/// In seconds.
constexpr double decayCurveStep = 0.001;
constexpr double earlySoundLength = 0.08;

/// In seconds. A faster decay may be that of a head's or a wall's filter.
constexpr double shortestDecayTime = 0.05;

/// In decibels. Past this, nothing comes late but rounding and the tails of filters.
constexpr double highestClarity = 60;

double squareOfSample(float sample)
{
    return static_cast<double>(sample) * sample;
}

double energyOfSamples(std::span<const float> samples)
{
    return std::transform_reduce(samples.begin(), samples.end(), 0.0, std::plus(), squareOfSample);
}

/// ISO 3382-1, A.3.4. Nothing for silence.
std::optional<std::size_t> findOnsetFrame(const std::vector<double>& energies)
{
    const double threshold = energies.empty() ? 0 : std::ranges::max(energies) / 100;
    const auto onset =
        std::ranges::find_if(energies, [threshold](double energy) { return energy > threshold; });
    if (onset == energies.end()) {
        return std::nullopt;
    }
    return onset - energies.begin();
}

/// The energy of a response in one octave, gathered a channel at a time.
class OctaveEnergy {
public:
    OctaveEnergy(const OctaveFilter& filter, std::size_t onset, double rate)
        : filter_(filter), rate_(rate), onset_(filter.origin() + onset),
          earlyFrames_(onset + static_cast<std::size_t>(std::lround(earlySoundLength * rate))),
          stepFrames_(static_cast<std::size_t>(std::ceil(decayCurveStep * rate)))
    {
    }

    void add(std::span<const float> channel)
    {
        std::vector<float> filtered = filter_.apply(channel);
        whole_ += energyOfSamples(filtered);
        beforeOnset_ += energyOfSamples(std::span(filtered).first(onset_));
        steps_.resize((filtered.size() - onset_) / stepFrames_ + 1);
        for (std::size_t frame = onset_; frame < filtered.size(); ++frame) {
            steps_[(frame - onset_) / stepFrames_] += squareOfSample(filtered[frame]);
        }

        // The response is parted before the filter, which so cannot smear sound over the border.
        const std::vector<float> early =
            filter_.apply(channel.first(std::min(earlyFrames_, channel.size())));
        std::transform(early.begin(), early.end(), filtered.begin(), filtered.begin(),
                       [](float part, float all) { return all - part; });
        early_ += energyOfSamples(early);
        late_ += energyOfSamples(filtered);
    }

    [[nodiscard]] DecayCurve decay() const
    {
        return {steps_, beforeOnset_, static_cast<double>(stepFrames_) / rate_};
    }

    [[nodiscard]] std::optional<double> clarity() const
    {
        const double decibels = 10 * std::log10(early_ / late_);
        return std::abs(decibels) < highestClarity ? std::optional(decibels) : std::nullopt;
    }

    [[nodiscard]] std::optional<double> level() const
    {
        const double ofClick = energyOfSamples(filter_.apply(std::array{1.0F}));
        return whole_ > 0 ? std::optional(10 * std::log10(whole_ / ofClick)) : std::nullopt;
    }

private:
    const OctaveFilter& filter_;
    double rate_;
    std::size_t onset_; ///< In a filtered channel.
    std::size_t earlyFrames_;
    std::size_t stepFrames_;

    std::vector<double> steps_;
    double beforeOnset_ = 0;
    double whole_ = 0;
    double early_ = 0;
    double late_ = 0;
};

/// A low octave's filter can blur a lone echo into the likeness of a decay. Unfiltered, it is one
/// stair, which cannot lie in both of these ranges.
bool diesAwayGradually(const DecayCurve& unfiltered)
{
    return std::min(unfiltered.timeBetween(-25, -30), unfiltered.timeBetween(-30, -35)) >
           shortestDecayTime * 5 / 60;
}

/// From -5 dB down to `bottom`, if that is a decay. Single echoes make stairs, and they or a
/// response that is cut short end in a plunge. So the curve must be roughly straight, and must go
/// on for another 10 dB without growing much steeper.
std::optional<double> fitReverberationTime(const DecayCurve& curve, double bottom, double shortest)
{
    constexpr double leastStraightness = 0.8;
    constexpr double mostSteepening = 2.5;

    const std::optional<DecayCurve::Line> line = curve.lineBetween(-5, bottom);
    if (!line || line->decayTime < shortest || line->straightness < leastStraightness) {
        return std::nullopt;
    }
    const double laterDecayTime = 6 * curve.timeBetween(bottom, bottom - 10);
    return laterDecayTime * mostSteepening > line->decayTime ? std::optional(line->decayTime)
                                                             : std::nullopt;
}

RoomFigures fitDecayTimes(const DecayCurve& curve, double bandwidth)
{
    // The octave's filter itself takes a few periods of its bandwidth to rise.
    const double shortest = std::max(4 / bandwidth, shortestDecayTime);

    RoomFigures figures;
    figures.reverberationTime = fitReverberationTime(curve, -35, shortest);
    if (!figures.reverberationTime) {
        figures.reverberationTime = fitReverberationTime(curve, -25, shortest);
        figures.isFromT20 = figures.reverberationTime.has_value();
    }

    const std::optional<DecayCurve::Line> early = curve.lineBetween(0, -10);
    if (figures.reverberationTime && early && early->decayTime >= shortest) {
        figures.earlyDecayTime = early->decayTime;
    }
    return figures;
}

RoomFigures meanOfFigures(const RoomFigures& first, const RoomFigures& second)
{
    RoomFigures mean;
    for (const auto figure : {&RoomFigures::reverberationTime, &RoomFigures::earlyDecayTime,
                              &RoomFigures::clarity, &RoomFigures::level}) {
        if (first.*figure && second.*figure) {
            mean.*figure = std::midpoint(*(first.*figure), *(second.*figure));
        }
    }
    mean.isFromT20 = mean.reverberationTime && (first.isFromT20 || second.isFromT20);
    return mean;
}

} // namespace

RoomMeasures measureRoom(std::span<const std::vector<float>> channels, double rate)
{
    RoomMeasures measures;
    const std::vector<double> energies = energiesOf(channels);
    const std::optional<std::size_t> onset = findOnsetFrame(energies);
    if (!onset) {
        return measures;
    }
    measures.onset = static_cast<double>(*onset) / rate;
    const bool hasDecay = diesAwayGradually({energies, 0, 1 / rate});

    for (std::size_t band = 0; band < measures.bands.size(); ++band) {
        const double centre = bandCentres()[static_cast<Eigen::Index>(band)];
        if (!OctaveFilter::fits(centre, rate)) {
            break;
        }

        const OctaveFilter filter(centre, rate);
        OctaveEnergy energy(filter, *onset, rate);
        for (const std::vector<float>& channel : channels) {
            energy.add(channel);
        }

        measures.decays[band] = energy.decay();
        if (hasDecay) {
            measures.bands[band] = fitDecayTimes(measures.decays[band], filter.bandwidth());
        }
        measures.bands[band].clarity = energy.clarity();
        measures.bands[band].level = energy.level();
    }
    measures.midBand = meanOfFigures(measures.bands[3], measures.bands[4]);
    return measures;
}

std::vector<double> energiesOf(std::span<const std::vector<float>> channels)
{
    std::vector<double> energies(channels.empty() ? 0 : channels.front().size());
    for (const std::vector<float>& channel : channels) {
        for (std::size_t frame = 0; frame < energies.size(); ++frame) {
            energies[frame] += squareOfSample(channel[frame]);
        }
    }
    return energies;
}

int nominalCentreOf(std::size_t band)
{
    return static_cast<int>(std::lround(bandCentres()[static_cast<Eigen::Index>(band)]));
}

} // namespace scenesound::core
