#include "renderer/headphones/sofa_file.h"

#include "scenegraph/diagnostics.h"

#include <Eigen/Geometry>
#include <mysofa.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <memory>
#include <span>

namespace scenesound {
namespace {

/// In seconds. What comes later in a response is the room's, and not the head's.
constexpr double longestResponse = 0.1;

using SofaData = std::unique_ptr<MYSOFA_HRTF, void (*)(MYSOFA_HRTF*)>;

SofaData loadSofa(const std::filesystem::path& file)
{
    std::error_code failure;
    if (!std::filesystem::is_regular_file(file, failure)) {
        throw Error(failure ? failure.message() : "it is not a file");
    }

    int status = MYSOFA_OK;
    SofaData data(mysofa_load(file.c_str(), &status), mysofa_free);
    if (data && status == MYSOFA_OK) {
        return data;
    }
    if (status == MYSOFA_UNSUPPORTED_FORMAT) {
        throw Error("it uses a part of the HDF5 format that libmysofa does not know");
    }
    const bool isFromSystem = status == EACCES || status == EIO;
    throw Error(isFromSystem ? std::strerror(status) : "it is no SOFA file, or it is damaged");
}

std::string attributeOf(MYSOFA_ATTRIBUTE* attributes, std::string name)
{
    const char* value = mysofa_getAttribute(attributes, name.data());
    return value != nullptr ? value : "";
}

std::span<const float> valuesOf(const MYSOFA_ARRAY& array)
{
    return {array.values, array.values != nullptr ? array.elements : 0};
}

void checkShape(const MYSOFA_HRTF& data)
{
    if (const std::string type = attributeOf(data.attributes, "DataType"); type != "FIR") {
        throw Error("its DataType is " + inQuotes(type) + ", and only 'FIR' is impulse responses");
    }
    if (data.R != 2) {
        throw Error("it has " + std::to_string(data.R) + " receivers, and a head has two ears");
    }
    const std::size_t samples = valuesOf(data.DataIR).size();
    if (samples == 0 || samples != std::size_t{2} * data.M * data.N) {
        throw Error("its Data.IR does not hold two responses for each measurement");
    }
    const std::span<const float> rates = valuesOf(data.DataSamplingRate);
    if (rates.empty() || !(rates[0] >= 4000 && rates[0] <= 768000)) {
        throw Error("its Data.SamplingRate is not from 4000 to 768000 Hz");
    }
    if (valuesOf(data.SourcePosition).size() < 3) {
        throw Error("it has no SourcePosition");
    }
}

/// An array has one row for each measurement, or one for all.
Eigen::Vector3d rowOf(const MYSOFA_ARRAY& array, std::size_t row, const Eigen::Vector3d& otherwise)
{
    const std::span<const float> values = valuesOf(array);
    if (values.size() < 3) {
        return otherwise;
    }
    return Eigen::Vector3f(&values[values.size() >= 3 * row + 3 ? 3 * row : 0]).cast<double>();
}

/// From the listener to the source, in the listener's coordinates. Some sets turn the listener.
Eigen::Vector3d offsetOf(const MYSOFA_HRTF& data, std::size_t measurement)
{
    const Eigen::Vector3d zero = Eigen::Vector3d::Zero();
    const Eigen::Vector3d offset = rowOf(data.SourcePosition, measurement, zero) -
                                   rowOf(data.ListenerPosition, measurement, zero);

    const Eigen::Vector3d ahead =
        rowOf(data.ListenerView, measurement, Eigen::Vector3d::UnitX()).normalized();
    const Eigen::Vector3d right =
        ahead.cross(rowOf(data.ListenerUp, measurement, Eigen::Vector3d::UnitZ())).normalized();
    if (!(right.norm() > 0.5)) {
        throw Error("its ListenerView and ListenerUp give no orientation");
    }
    if (!std::isnormal(offset.norm())) {
        throw Error("measurement " + std::to_string(measurement + 1) + " has no direction");
    }
    return {offset.dot(right), offset.dot(right.cross(ahead)), -offset.dot(ahead)};
}

/// Those of the distance that has the most, each direction once.
std::vector<std::size_t> chooseMeasurements(const MYSOFA_HRTF& data)
{
    constexpr double sameDistance = 1.1;
    constexpr double sameDirection = 2e-3;

    std::multimap<double, std::size_t, std::greater<>> byDistance;
    for (std::size_t measurement = 0; measurement < data.M; ++measurement) {
        byDistance.emplace(offsetOf(data, measurement).norm(), measurement);
    }

    std::vector<std::size_t> best;
    for (auto next = byDistance.begin(); next != byDistance.end();) {
        std::vector<std::size_t> shell;
        Directions directions;
        for (const auto end = byDistance.upper_bound(next->first / sameDistance); next != end;
             ++next) {
            const Eigen::Vector3d direction = offsetOf(data, next->second).normalized();
            if (std::ranges::none_of(directions, [&](const Eigen::Vector3d& other) {
                    return (other - direction).squaredNorm() < sameDirection * sameDirection;
                })) {
                shell.push_back(next->second);
                directions.push_back(direction);
            }
        }
        if (shell.size() > best.size()) {
            best = std::move(shell);
        }
    }
    std::ranges::sort(best);
    return best;
}

HeadMeasurements measurementsIn(const MYSOFA_HRTF& data)
{
    const std::vector<std::size_t> chosen = chooseMeasurements(data);
    const std::span<const float> delays = valuesOf(data.DataDelay);

    HeadMeasurements result;
    result.rate = data.DataSamplingRate.values[0];
    const auto length = std::min<Eigen::Index>(data.N, std::lround(longestResponse * result.rate));
    result.responses.resize(length, 2 * std::ssize(chosen));

    for (const std::size_t measurement : chosen) {
        result.directions.push_back(offsetOf(data, measurement).normalized());
        for (const std::size_t response : {2 * measurement, 2 * measurement + 1}) {
            result.responses.col(std::ssize(result.delays)) =
                Eigen::Map<const Eigen::ArrayXf>(data.DataIR.values + response * data.N, length);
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
    return result;
}

} // namespace

HeadMeasurements readSofaFile(const std::optional<std::filesystem::path>& file)
{
    const std::filesystem::path path = file.value_or(SCENESOUND_DEFAULT_HRTF);
    try {
        const SofaData data = loadSofa(path);
        checkShape(*data);
        mysofa_tocartesian(data.get());
        return measurementsIn(*data);
    } catch (const Error& error) {
        throw Error({path.native()}, std::string("the HRTFs cannot be read: ") + error.what());
    }
}

} // namespace scenesound
