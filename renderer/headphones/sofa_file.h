#pragma once

#include "renderer/spatial/sphere_mesh.h"

#include <filesystem>
#include <optional>

namespace scenesound::core {

/// Impulse responses from directions round a head, as they were measured.
struct HeadMeasurements {
    double rate = 0;

    /// In the listener's coordinates, no two the same.
    Directions directions;

    /// Column 2 d is the left ear's for direction d, and the next one the right ear's.
    Eigen::ArrayXXf responses;

    /// In seconds: by how much each column comes later than its samples say.
    std::vector<double> delays;
};

/// Reads a SOFA file (AES69), or without a name the one that comes with libmysofa. Of several
/// distances, the one with the most measurements is taken. The first receiver is the left ear,
/// since many files have ReceiverPosition the wrong way round. Throws an Error that names the file.
HeadMeasurements readSofaFile(const std::optional<std::filesystem::path>& file);

} // namespace scenesound::core
