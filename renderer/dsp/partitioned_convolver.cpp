#include "renderer/dsp/partitioned_convolver.h"

#include "renderer/dsp/quantum.h"

#include <array>

namespace scenesound::core {

namespace {

constexpr Eigen::Index quantumRows = quantumFrames;

/// Longer partitions would save little, and their work comes all at once.
constexpr std::array<Eigen::Index, 3> partitionLengths{quantumRows, 1024, 8192};

} // namespace

PartitionedConvolver::PartitionedConvolver(const Eigen::ArrayXXf& responses,
                                           std::vector<Path> paths, std::size_t channels)
    : paths_(std::move(paths))
{
    for (Eigen::Index start = 0; start < responses.rows();) {
        const std::size_t tier = tiers_.size();
        const Eigen::Index end = tier + 1 < partitionLengths.size()
                                     ? std::min(partitionLengths.at(tier + 1), responses.rows())
                                     : responses.rows();
        tiers_.emplace_back(responses.middleRows(start, end - start), partitionLengths.at(tier),
                            channels);
        start = end;
    }
}

void PartitionedConvolver::process(const Bus& input, Bus& output) noexcept
{
    for (Tier& tier : tiers_) {
        const bool isFirst = &tier == &tiers_.front();
        if (!isFirst) {
            tier.addTo(output);
        }
        tier.gather(input);
        if (tier.gathered == tier.length) {
            tier.convolve(paths_);
        }
        if (isFirst) {
            tier.addTo(output);
        }
    }
}

PartitionedConvolver::Tier::Tier(const Eigen::Ref<const Eigen::ArrayXXf>& part,
                                 Eigen::Index partitionLength, std::size_t channels)
    : length(partitionLength), count((part.rows() + length - 1) / length),
      fft(2 * static_cast<std::size_t>(length)),
      history(channels, Eigen::ArrayXXcf::Zero(fft.bins(), count)),
      input(Eigen::ArrayXXf::Zero(2 * length, static_cast<Eigen::Index>(channels))), output(input),
      sum(fft.bins())
{
    for (const auto& response : part.colwise()) {
        Eigen::ArrayXXcf& spectra = responses.emplace_back(fft.bins(), count);
        for (Eigen::Index index = 0; index < count; ++index) {
            const Eigen::Index first = index * length;
            fft.forward(response.segment(first, std::min(length, part.rows() - first)),
                        spectra.col(index));
        }
    }
}

void PartitionedConvolver::Tier::gather(const Bus& bus) noexcept
{
    for (std::size_t channel = 0; channel < bus.width(); ++channel) {
        auto place =
            input.col(static_cast<Eigen::Index>(channel)).segment(length + gathered, quantumRows);
        if (bus.isSounding(channel)) {
            place = Eigen::ArrayXf::Map(bus.samples(channel).data(), quantumRows);
        } else {
            place.setZero();
        }
    }
    gathered += quantumRows;
}

void PartitionedConvolver::Tier::convolve(std::span<const Path> paths) noexcept
{
    newest = (newest + count - 1) % count;
    for (std::size_t channel = 0; channel < history.size(); ++channel) {
        fft.forward(input.col(static_cast<Eigen::Index>(channel)), history[channel].col(newest));
    }
    input.topRows(length) = input.bottomRows(length);
    gathered = 0;

    for (std::size_t channel = 0; channel < history.size(); ++channel) {
        sum.setZero();
        for (const Path& path : paths) {
            for (Eigen::Index age = 0; path.output == channel && age < count; ++age) {
                sum += history[path.input].col((newest + age) % count) *
                       responses[path.response].col(age);
            }
        }
        fft.inverse(sum, output.col(static_cast<Eigen::Index>(channel)));
    }
}

void PartitionedConvolver::Tier::addTo(Bus& bus) const noexcept
{
    for (std::size_t channel = 0; channel < bus.width(); ++channel) {
        Eigen::ArrayXf::Map(bus.open(channel).data(), quantumRows) +=
            output.col(static_cast<Eigen::Index>(channel)).segment(length + gathered, quantumRows);
    }
}

} // namespace scenesound::core
