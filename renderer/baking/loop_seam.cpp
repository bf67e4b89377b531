#include "renderer/baking/loop_seam.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// In seconds.
constexpr double seamDuration = 0.05;

} // namespace

LoopSeam::LoopSeam(std::size_t channels, double rate, std::int64_t start, std::int64_t length)
    : channels_(channels),
      fadeFrames_(std::min<std::int64_t>({std::llround(seamDuration * rate), start, length})),
      length_(length), firstKept_(start - fadeFrames_),
      kept_(static_cast<std::size_t>(fadeFrames_) * channels)
{
}

void LoopSeam::join(std::span<float> interleaved) noexcept
{
    const std::int64_t first = position_;
    position_ += static_cast<std::int64_t>(interleaved.size() / channels_);

    // Calls `visit` for each sample here of the fade that begins at a frame.
    const auto forFade = [&](std::int64_t start, const auto& visit) {
        for (std::int64_t frame = std::max(start, first);
             frame < std::min(start + fadeFrames_, position_); ++frame) {
            const double share =
                (static_cast<double>(frame - start) + 0.5) / static_cast<double>(fadeFrames_);
            const auto rise =
                static_cast<float>(std::pow(std::sin(share * std::numbers::pi / 2), 2));
            for (std::size_t channel = 0; channel < channels_; ++channel) {
                visit(interleaved[static_cast<std::size_t>(frame - first) * channels_ + channel],
                      kept_[static_cast<std::size_t>(frame - start) * channels_ + channel], rise);
            }
        }
    };
    forFade(firstKept_, [](float sample, float& kept, float /*rise*/) { kept = sample; });
    forFade(firstKept_ + length_,
            [](float& sample, float kept, float rise) { sample += rise * (kept - sample); });
}

} // namespace scenesound::core
