#pragma once

#include "renderer/flow/block.h"

#include <array>
#include <optional>
#include <vector>

namespace scenesound::core {

/// Runs a stream through a program's stages. It remembers their recent output, since reads overlap
/// and a stage must see each frame just once.
class InsertedStages final : public ChannelStream {
public:
    /// No read may be longer than `longestRead`, nor step back further than that.
    InsertedStages(ChannelStream& input, std::vector<std::unique_ptr<Stage>> stages, double rate,
                   std::size_t longestRead);

    std::span<const float> read(std::int64_t first, std::span<float> buffer) noexcept override;

private:
    /// The two pieces of the ring that hold so many frames.
    std::array<std::span<float>, 2> remembered(std::int64_t first, std::size_t count) noexcept;

    ChannelStream& input_;
    std::vector<std::unique_ptr<Stage>> stages_;
    double rate_;
    std::vector<float> history_; ///< A ring whose length is a power of two.
    std::optional<std::int64_t> nextFrame_;
};

} // namespace scenesound::core
