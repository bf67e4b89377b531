#include "renderer/media/host_stream.h"

#include "renderer/media/generated_clips.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {

HostStream::HostStream(InputStream stream)
    : stream_(std::move(stream)),
      clip_(std::make_shared<PushedClip>(stream_.rate, generatedChannels(stream_.channels)))
{
}

void HostStream::readUpTo(double elapsed)
{
    constexpr double lead = 0.1;
    const std::int64_t wanted = std::llround((elapsed + lead) * stream_.rate);
    while (frames_ < wanted) {
        const std::int64_t count = std::min<std::int64_t>(wanted - frames_, stream_.rate);
        piece_.assign(static_cast<std::size_t>(count) * stream_.channels, 0);
        stream_.read(piece_);
        std::ranges::replace_if(
            piece_, [](float sample) { return !std::isfinite(sample); }, 0.0F);
        clip_->push(piece_, frames_);
        frames_ += count;
    }
}

} // namespace scenesound::core
