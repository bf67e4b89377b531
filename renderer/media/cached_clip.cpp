#include "renderer/media/cached_clip.h"

#include "renderer/dsp/farrow_resampler.h"

namespace scenesound::core {
namespace {

class alignas(cacheLineSize) CachedReader : public ClipReader {
public:
    explicit CachedReader(const PlanarSamples& samples) : samples_(samples) {}

    std::span<const float> read(std::size_t channel, std::int64_t first,
                                std::span<float> buffer) noexcept override
    {
        return std::span(samples_[channel]).subspan(static_cast<std::size_t>(first), buffer.size());
    }

private:
    const PlanarSamples& samples_;
};

} // namespace

CachedClip::CachedClip(ClipFormat format, PlanarSamples samples)
    : Clip(std::move(format)), samples_(std::move(samples))
{
    for (std::vector<float>& channel : samples_) {
        channel.resize(static_cast<std::size_t>(frames()));
        channel.shrink_to_fit();
    }
}

void CachedClip::keepMidpoints()
{
    for (const std::vector<float>& channel : samples_) {
        midpoints_.push_back(FarrowResampler::midpointsOf(channel));
    }
}

std::span<const float> CachedClip::midpoints(std::size_t channel) const
{
    return channel < midpoints_.size() ? midpoints_[channel] : std::span<const float>();
}

std::unique_ptr<ClipReader> CachedClip::openReader(std::int64_t /*first*/, Direction /*direction*/)
{
    return std::make_unique<CachedReader>(samples_);
}

} // namespace scenesound::core
