#include "renderer/headphones/sofa_file.h"

#include "renderer/headphones/netcdf_file.h"
#include "renderer/layout/speaker_array.h"
#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <Eigen/Geometry>

#include <algorithm>
#include <numbers>
#include <numeric>

namespace scenesound::core {
namespace {

/// In seconds. What comes later in a response is the room's, and not the head's.
constexpr double longestResponse = 0.1;

/// In seconds: what is kept before the first sound of all responses.
constexpr double keptLeadIn = 0.005;

/// One of SOFA's variables of points: x is ahead, y to the left and z up.
class SofaPoints {
public:
    SofaPoints(const NetcdfFile& file, const char* name)
        : values_(file.array(name).values), isSpherical_(hasSphericalType(file, name))
    {
    }

    /// ListenerUp has the Type of ListenerView, but some files leave it at its Cartesian default.
    static SofaPoints upVectors(const NetcdfFile& file)
    {
        SofaPoints ups(file, "ListenerUp");
        if (file.attribute("ListenerUp", "Type").empty() && ups.at(0) != Eigen::Vector3d::UnitZ()) {
            ups.isSpherical_ = hasSphericalType(file, "ListenerView");
        }
        return ups;
    }

    /// There is one for each measurement, one for all, or none.
    [[nodiscard]] std::optional<Eigen::Vector3d> at(std::size_t measurement) const
    {
        if (values_.size() < 3) {
            return std::nullopt;
        }
        const std::size_t first = values_.size() >= 3 * measurement + 3 ? 3 * measurement : 0;
        const Eigen::Vector3d point = Eigen::Vector3f(&values_[first]).cast<double>();
        if (!isSpherical_) {
            return point;
        }

        // SOFA's x is ahead, its y to the left and its z up.
        const Eigen::Vector3d direction = directionOf(point[0], point[1]);
        return point[2] * Eigen::Vector3d(-direction.z(), -direction.x(), direction.y());
    }

private:
    static bool hasSphericalType(const NetcdfFile& file, const char* name)
    {
        return lowerCase(file.attribute(name, "Type")).starts_with("spherical");
    }

    std::vector<float> values_;
    bool isSpherical_;
};

/// From the listener to each source, in the listener's coordinates. Some sets turn the listener.
std::vector<Eigen::Vector3d> readOffsets(const NetcdfFile& file, std::size_t count)
{
    const SofaPoints sources(file, "SourcePosition");
    const SofaPoints listeners(file, "ListenerPosition");
    const SofaPoints views(file, "ListenerView");
    const SofaPoints ups = SofaPoints::upVectors(file);

    std::vector<Eigen::Vector3d> offsets;
    for (std::size_t index = 0; index < count; ++index) {
        const std::optional<Eigen::Vector3d> source = sources.at(index);
        if (!source) {
            throw Error("it has no SourcePosition");
        }
        const Eigen::Vector3d offset =
            *source - listeners.at(index).value_or(Eigen::Vector3d::Zero());
        if (!std::isnormal(offset.norm())) {
            throw Error("measurement " + std::to_string(index + 1) + " has no direction");
        }

        const Eigen::Vector3d ahead =
            views.at(index).value_or(Eigen::Vector3d::UnitX()).normalized();
        const Eigen::Vector3d right =
            ahead.cross(ups.at(index).value_or(Eigen::Vector3d::UnitZ())).normalized();
        if (!(right.norm() > 0.5)) {
            throw Error("its ListenerView and ListenerUp give no orientation");
        }
        offsets.emplace_back(offset.dot(right), offset.dot(right.cross(ahead)), -offset.dot(ahead));
    }
    return offsets;
}

/// The distance at which the most were measured, and of two such the farther.
double usualDistance(const std::vector<Eigen::Vector3d>& offsets)
{
    constexpr double sameDistance = 1.05;
    std::vector<double> distances(offsets.size());
    std::ranges::transform(offsets, distances.begin(),
                           [](const Eigen::Vector3d& offset) { return offset.norm(); });
    std::ranges::sort(distances);

    std::pair<std::ptrdiff_t, double> best{0, 0};
    for (auto nearest = distances.begin(); nearest != distances.end(); ++nearest) {
        const auto end = std::upper_bound(nearest, distances.end(), *nearest * sameDistance);
        best = std::max(best, {end - nearest, *nearest});
    }
    return best.second;
}

/// Each direction once, from as near to the usual distance as it comes. An arc of loudspeakers may
/// be off centre, but what is half as far again is another set.
std::vector<std::size_t> chooseMeasurements(const std::vector<Eigen::Vector3d>& offsets)
{
    constexpr double sameDirection = 2e-3;
    const double usual = usualDistance(offsets);
    const auto misfit = [&](std::size_t index) {
        return std::max(offsets[index].norm() / usual, usual / offsets[index].norm());
    };
    std::vector<std::size_t> candidates(offsets.size());
    std::iota(candidates.begin(), candidates.end(), 0);
    std::ranges::stable_sort(candidates, {}, misfit);

    std::vector<std::size_t> chosen;
    Directions directions;
    for (const std::size_t index : candidates) {
        const Eigen::Vector3d direction = offsets[index].normalized();
        const auto isSame = [&](const Eigen::Vector3d& other) {
            return (other - direction).squaredNorm() < sameDirection * sameDirection;
        };
        if (misfit(index) < 1.5 && std::ranges::none_of(directions, isSame)) {
            chosen.push_back(index);
            directions.push_back(direction);
        }
    }
    std::ranges::sort(chosen);
    return chosen;
}

NetcdfFile::Array readResponses(const NetcdfFile& file)
{
    if (const std::string type = file.attribute(nullptr, "DataType"); type != "FIR") {
        throw Error("its DataType is " + inQuotes(type) + ", and only 'FIR' is impulse responses");
    }
    NetcdfFile::Array responses = file.array("Data.IR");
    if (responses.shape.size() != 3 || responses.values.empty()) {
        throw Error("its Data.IR does not hold a response for each measurement and receiver");
    }
    if (responses.shape[1] != 2) {
        throw Error("it has " + std::to_string(responses.shape[1]) +
                    " receivers, and a head has two ears");
    }
    return responses;
}

double readRate(const NetcdfFile& file)
{
    const std::vector<float> rates = file.array("Data.SamplingRate").values;
    if (rates.empty() || !(rates[0] >= 4000 && rates[0] <= 768000)) {
        throw Error("its Data.SamplingRate is not from 4000 to 768000 Hz");
    }
    return rates[0];
}

/// Leaves out the silence that all start with, and their tails.
void trimResponses(Eigen::ArrayXXf& responses, double rate)
{
    const Eigen::ArrayXf envelope = responses.abs().rowwise().maxCoeff();
    const float threshold = envelope.maxCoeff() / 10;
    const Eigen::Index onset =
        std::ranges::find_if(envelope, [=](float level) { return level >= threshold; }) -
        envelope.begin();

    const Eigen::Index first = std::max<Eigen::Index>(onset - std::lround(keptLeadIn * rate), 0);
    const Eigen::Index length =
        std::min<Eigen::Index>(responses.rows() - first, std::lround(longestResponse * rate));
    responses = responses.middleRows(first, length).eval();
}

HeadMeasurements measurementsIn(const NetcdfFile& file)
{
    const auto [shape, samples] = readResponses(file);
    const std::vector<Eigen::Vector3d> offsets = readOffsets(file, shape[0]);
    const std::vector<std::size_t> chosen = chooseMeasurements(offsets);
    const std::vector<float> delays = file.array("Data.Delay").values;

    HeadMeasurements result;
    result.rate = readRate(file);
    result.responses.resize(static_cast<Eigen::Index>(shape[2]), 2 * std::ssize(chosen));

    for (const std::size_t measurement : chosen) {
        result.directions.push_back(offsets[measurement].normalized());
        for (const std::size_t response : {2 * measurement, 2 * measurement + 1}) {
            result.responses.col(std::ssize(result.delays)) = Eigen::Map<const Eigen::ArrayXf>(
                &samples[response * shape[2]], result.responses.rows());
            const float delay = delays.empty() ? 0 : delays[response % delays.size()];
            result.delays.push_back(delay / result.rate);
        }
    }

    constexpr float loudest = 1e6;
    if (!(result.responses.abs() < loudest).all() || (result.responses == 0).all()) {
        throw Error("its Data.IR is silent, or holds numbers that are no samples");
    }
    if (!std::ranges::all_of(result.delays, [](double delay) { return std::abs(delay) < 1; })) {
        throw Error("its Data.Delay is not within a second");
    }
    trimResponses(result.responses, result.rate);
    return result;
}

} // namespace

HeadMeasurements readSofaFile(const std::optional<std::filesystem::path>& file)
{
    const std::filesystem::path path = file.value_or(SCENESOUND_DEFAULT_HRTF);
    try {
        return measurementsIn(NetcdfFile(path));
    } catch (const Error& error) {
        throw Error({path.native()}, std::string("the HRTFs cannot be read: ") + error.what());
    }
}

} // namespace scenesound::core
