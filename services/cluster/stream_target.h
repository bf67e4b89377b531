#pragma once

#include "renderer/network/socket.h"
#include "renderer/sound_tree/shard.h"

#include <vector>

namespace scenesound::core {

inline constexpr std::uint16_t usualReceiverPort = 5004;

/// A receiver, and the channels that it is sent.
struct StreamTarget {
    /// Reads "HOST[:PORT][=CHANNELS]", with channels as in "1-6,9", for a layout that has so many.
    /// Throws an ArgumentError.
    static StreamTarget parse(std::string_view text, std::size_t channelCount);

    /// For messages.
    [[nodiscard]] std::string label() const;

    Endpoint address;
    std::vector<std::size_t> channels; ///< From 0, in the receiver's order.
};

/// Reads "K/N", with K from 1. Throws an ArgumentError.
Shard parseShard(std::string_view text);

} // namespace scenesound::core
