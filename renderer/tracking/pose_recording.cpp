#include "renderer/tracking/pose_recording.h"

#include "scenegraph/parsers/table.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// In degrees a second. No head turns faster, so an angle that leaps by more has wrapped round.
constexpr double fastestHeadTurn = 720;

} // namespace

PoseRecording::PoseRecording(const std::filesystem::path& file)
{
    constexpr std::size_t firstAngle = 1;
    constexpr std::size_t firstCoordinate = 4;
    constexpr double mostDegrees = 1e9;

    const Table table(file,
                      {{"time", "t", "seconds"},
                       {"yaw", "azimuth"},
                       {"pitch", "elevation"},
                       {"roll"},
                       {"x"},
                       {"y"},
                       {"z"}},
                      "poses");
    times_ = table.risingTimes(0);
    warnings_ = table.warnings();

    // An empty cell is as in the row before.
    Key written{Vector3::Zero(), Vector3::Zero()};
    Vector3 wraps = Vector3::Zero();
    for (std::size_t row = 0; row < table.rows(); ++row) {
        for (Eigen::Index axis = 0; axis < 3; ++axis) {
            const auto index = static_cast<std::size_t>(axis);
            const double angle = table.number(row, firstAngle + index, -mostDegrees, mostDegrees)
                                     .value_or(written.angles[axis]);
            const double change = angle - written.angles[axis];
            if (row > 0 && std::abs(change) > fastestHeadTurn * (times_[row] - times_[row - 1])) {
                wraps[axis] += std::remainder(change, 360) - change;
            }
            written.angles[axis] = angle;
            written.position[axis] =
                table.number(row, firstCoordinate + index, -HeadPose::farthest, HeadPose::farthest)
                    .value_or(written.position[axis]);
        }
        keys_.push_back({written.angles + wraps, written.position});
    }
}

HeadPose PoseRecording::at(double time) const noexcept
{
    const auto next =
        static_cast<std::size_t>(std::ranges::upper_bound(times_, time) - times_.begin());
    Key key = keys_[std::max<std::size_t>(next, 1) - 1];
    if (next > 0 && next < keys_.size()) {
        const double share = (time - times_[next - 1]) / (times_[next] - times_[next - 1]);
        key.angles += share * (keys_[next].angles - key.angles);
        key.position += share * (keys_[next].position - key.position);
    }
    return {HeadAngles{key.angles[0], key.angles[1], key.angles[2]}.orientation(), key.position};
}

} // namespace scenesound::core
