#pragma once

#include "renderer/soundtrack/playlist.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

/// A .sss file of version 1, read and written as docs/soundtracks.md has it, without the code under
/// test.
struct SssFile {
    struct Mix {
        float azimuth = 0;
        float elevation = 0;
        std::vector<Signal> ears;
    };

    static SssFile decode(std::string_view bytes);

    /// Four orientations, a quarter turn apart. In the n-th from 1, the left ear has n times
    /// `level` throughout, and the right one the opposite.
    static SssFile steady(double level, double duration);

    [[nodiscard]] std::string encode() const;

    std::vector<Mix> mixes;
};

/// A Studio that renders in stereo at 44.1 kHz, and has a head and soundtracks.
class HeadStudio : public Studio {
public:
    HeadStudio();

    /// The rows of a CSV file of poses.
    void moveHead(std::string_view rows, TrackerSettings tracker = {});

    /// These are in the scratch directory.
    Playlist& load(const std::vector<std::string>& names);

    /// The soundtracks alone.
    std::vector<Signal> renderAlone(std::optional<double> duration = {});

    /// Writes field.wav: the signal as a plane wave from that direction.
    void writeField(const Vector3& direction, unsigned order, const Signal& signal);
};

} // namespace scenesound::core::test
