#pragma once

#include "renderer/layout/speaker_array.h"

#include <scenesound/choices.h>

#include <filesystem>
#include <variant>

namespace scenesound::core {

/// The standard's pan law (VRML97 7.3.4.2).
struct StereoOutput {};

/// The plain sum.
struct MonoOutput {};

struct SpeakerOutput {
    SpeakerArray speakers;
    PanningMethod method = PanningMethod::Vbap;

    /// For `Allrad`: 1 to 3. Without one, the highest that so many loudspeakers can carry.
    std::optional<std::size_t> order = std::nullopt;
};

/// Spherical harmonics in ACN order with SN3D weights.
struct AmbixOutput {
    std::size_t order = 1; ///< 1 to 5.

    /// Puts a mono sound that has no direction overhead, where no yaw moves it. Otherwise it is in
    /// W alone, of which headphones give only a tenth of the power.
    bool raisesUnplaced = false;
};

/// Headphones, through the responses of a measured head.
struct BinauralOutput {
    /// A SOFA file. Without one, libmysofa's own.
    std::optional<std::filesystem::path> hrtf = std::nullopt;

    /// So many of the loudest voices have filters of their own. The rest share an ambisonic bed.
    std::size_t filteredVoices = 32;
};

/// Headphones, by the differences in time and level between the ears alone.
struct BinauralLiteOutput {};

using OutputLayout = std::variant<StereoOutput, MonoOutput, SpeakerOutput, AmbixOutput,
                                  BinauralOutput, BinauralLiteOutput>;

/// The layouts that have a name, as the command takes them.
std::vector<std::string> layoutNames();

/// Also knows other spellings, such as "5.1(side)".
std::optional<OutputLayout> layoutNamed(std::string_view name);

/// What a file or a device needs to know of an output.
struct OutputChannels {
    ChannelLayout purposes;
    std::vector<std::string> names; ///< Empty for a channel that feeds no loudspeaker.
    std::vector<std::string> ports; ///< See Loudspeaker.
    bool isAmbisonic = false;

    [[nodiscard]] std::size_t size() const { return purposes.size(); }
};

OutputChannels channelsOf(const OutputLayout& layout);

} // namespace scenesound::core
