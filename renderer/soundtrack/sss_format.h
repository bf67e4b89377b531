#pragma once

#include "renderer/soundtrack/orientations.h"

#include <string>

namespace scenesound::core {

/// The start of a baked soundtrack, and where its samples lie. docs/soundtracks.md has the layout.
struct SssHeader {
    static constexpr std::string_view magic = "SSSB";
    static constexpr std::uint32_t version = 1;
    static constexpr int rate = 44100;
    static constexpr std::size_t mostOrientations = 4096;

    /// The sample that stands for 1.
    static constexpr float fullScale = 32768;

    /// No header is longer.
    static constexpr std::size_t longest = 12 + 8 * mostOrientations;

    /// From a file's first bytes. Throws an Error with the bare cause.
    static SssHeader parse(std::string_view bytes);

    [[nodiscard]] std::string encode() const;

    // In bytes.
    [[nodiscard]] std::size_t size() const { return 12 + 8 * orientations.size(); }
    [[nodiscard]] std::size_t frameSize() const { return 4 * orientations.size(); }

    /// Where in a frame the low byte of a sample lies. Its high byte is one row further on.
    [[nodiscard]] std::size_t lowByteOf(std::size_t orientation, std::size_t ear) const
    {
        return 2 * ear * orientations.size() + orientation;
    }

    std::vector<BakedOrientation> orientations;
};

} // namespace scenesound::core
