#pragma once

#include "renderer/dsp/filter_matrix.h"
#include "renderer/headphones/head.h"
#include "renderer/layout/output_layout.h"
#include "renderer/spatial/panner.h"

#include <memory>

namespace scenesound::core {

/// A panner, and the channels of the bus that it feeds.
struct BusSection {
    std::shared_ptr<const Panner> panner;
    std::size_t firstChannel = 0;
};

/// How voices become the channels of one layout, at one rate. It does not change once it is made.
///
/// Each voice is panned into one section of a bus, and fixed filters lead from the bus to the
/// output: so what decoding, delays and trims cost does not grow with the voices. On headphones a
/// voice may go through a head's filters instead, to a section of two ears.
struct Spatializer {
    /// May take a moment. Throws an Error if a layout's HRTFs cannot be read.
    static Spatializer create(const OutputLayout& layout, double rate);

    [[nodiscard]] const BusSection& sectionFor(const ChannelRole& role) const;

    /// Whether such a voice can go through the head's filters.
    [[nodiscard]] bool reachesEars(const ChannelRole& role) const;

    /// The same role, but in the direction of the loudspeaker that stands in for the channel's own.
    [[nodiscard]] ChannelRole adopt(ChannelRole role) const;

    /// For how many frames the output rings on after the last voice.
    [[nodiscard]] std::size_t tail() const;

    OutputChannels channels;
    std::size_t busWidth = 0;
    std::vector<FilterPath> paths;
    std::size_t latency = 0; ///< In frames.

    BusSection main;
    BusSection unspatialized;
    BusSection wired;
    std::optional<BusSection> lowFrequency;
    std::vector<BusSection> fields; ///< For sound fields of order 1, 2 and 3.

    /// The channels where voices put their parts of the reverberations. No path leads on from them.
    static constexpr std::size_t sendChannels = 2;
    std::size_t firstSendChannel = 0;

    std::vector<Eigen::Vector3f> speakers; ///< The directions of an array.

    std::shared_ptr<const Head> head;
    std::size_t firstEarChannel = 0;
    std::optional<std::size_t> mostFilteredVoices; ///< Without a number, all are filtered.

    /// For the user, about a layout that will not sound as meant.
    std::optional<std::string> warning;
};

} // namespace scenesound::core
