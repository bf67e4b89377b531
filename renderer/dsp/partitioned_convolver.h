#pragma once

#include "renderer/dsp/bus.h"
#include "renderer/dsp/fft.h"

namespace scenesound::core {

/// Convolves a quantum at a time, with no latency. The responses are cut into partitions that grow
/// longer towards their end, and each length is convolved by overlap-save with a delay line of
/// spectra (W. Gardner, "Efficient convolution without input-output delay", 1995).
class PartitionedConvolver {
public:
    struct Path {
        std::size_t input = 0;
        std::size_t output = 0;
        std::size_t response = 0;
    };

    /// A column of the responses is a channel.
    PartitionedConvolver(const Eigen::ArrayXXf& responses, std::vector<Path> paths,
                         std::size_t channels);

    /// Adds to the output. Both buses have the number of channels that it was made for.
    void process(const Bus& input, Bus& output) noexcept;

private:
    /// The partitions of one length. All but the first start at that length, which gives them the
    /// time to gather their input.
    struct Tier {
        Tier(const Eigen::Ref<const Eigen::ArrayXXf>& part, Eigen::Index partitionLength,
             std::size_t channels);

        void gather(const Bus& bus) noexcept;
        void convolve(std::span<const Path> paths) noexcept;
        void addTo(Bus& bus) const noexcept;

        Eigen::Index length;
        Eigen::Index count;
        Fft fft;
        std::vector<Eigen::ArrayXXcf> responses; ///< By channel; a column is a partition.
        std::vector<Eigen::ArrayXXcf> history;   ///< By input; a ring of columns.
        Eigen::Index newest = 0;
        Eigen::ArrayXXf input;  ///< The last partition's frames, and then this one's.
        Eigen::ArrayXXf output; ///< Its second half is the result.
        Eigen::Index gathered = 0;
        Spectrum sum;
    };

    std::vector<Path> paths_;
    std::vector<Tier> tiers_;
};

} // namespace scenesound::core
