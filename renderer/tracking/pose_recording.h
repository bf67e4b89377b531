#pragma once

#include "renderer/tracking/head_pose.h"

#include <filesystem>
#include <scenesound/error.h>
#include <vector>

namespace scenesound::core {

/// The timed poses of a CSV file. Between its rows each number runs evenly, and outside them the
/// nearest row holds.
class PoseRecording {
public:
    /// Throws an Error.
    explicit PoseRecording(const std::filesystem::path& file);

    [[nodiscard]] const std::vector<Message>& warnings() const { return warnings_; }

    /// So many seconds after the load. Any thread.
    [[nodiscard]] HeadPose at(double time) const noexcept;

private:
    struct Key {
        Vector3 angles; ///< Yaw, pitch and roll, which do not wrap round.
        Vector3 position;
    };

    std::vector<double> times_;
    std::vector<Key> keys_;
    std::vector<Message> warnings_;
};

} // namespace scenesound::core
