#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace scenesound::core {

/// Serves reads of any length from blocks of one size.
class BlockCutter {
public:
    explicit BlockCutter(std::size_t samplesPerBlock)
        : block_(samplesPerBlock), used_(samplesPerBlock)
    {
    }

    /// Fills `samples` for as long as `fillBlock` gives blocks, and returns the part that is left.
    template <typename Fill>
    std::span<float> read(std::span<float> samples, const Fill& fillBlock)
    {
        while (!samples.empty()) {
            if (used_ == block_.size()) {
                if (!fillBlock(std::span(block_))) {
                    break;
                }
                used_ = 0;
            }
            const std::size_t count = std::min(samples.size(), block_.size() - used_);
            std::copy_n(&block_[used_], count, samples.begin());
            used_ += count;
            samples = samples.subspan(count);
        }
        return samples;
    }

private:
    std::vector<float> block_;
    std::size_t used_;
};

} // namespace scenesound::core
