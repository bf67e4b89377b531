#pragma once

#include "tests/support/formulas.h"
#include "tests/support/signal.h"

#include <filesystem>

namespace scenesound::core::test {

/// The channels of a media file, as they are decoded.
std::vector<Signal> readMedia(const std::filesystem::path& file);

/// One looping channel of a scene, described by hand from the scene's file.
struct PredictedSource {
    Signal clip;

    /// Where it is in the frame of a listener who stands still, and its gain, when sound leaves it.
    formula::Path offset;
    std::function<double(double time)> gain;

    double pitch = 1;
    bool isDelayed = true;
};

/// A source that stands still between two spheres.
PredictedSource standingSource(Signal clip, const Vector3& offset, double inner, double outer);

/// The stereo sound that the formulas give, sample by sample, with none of the code under test.
std::vector<Signal> predict(const std::vector<PredictedSource>& sources, double duration);

/// Checks the level of each channel in every quarter of a second. Under -60 dB, the error may be as
/// large as it may be at that level.
void checkLevels(const std::vector<Signal>& heard, const std::vector<Signal>& predicted,
                 double toleranceInDecibels = 0.05);

} // namespace scenesound::core::test
