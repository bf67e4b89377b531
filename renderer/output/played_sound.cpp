#include "renderer/output/played_sound.h"

#include <utility>

namespace scenesound::core {

void PlayedSound::setWanted(bool isWanted)
{
    const std::scoped_lock lock(mutex_);
    isWanted_ = isWanted;
    if (!isWanted) {
        pieces_.clear();
    }
}

void PlayedSound::add(std::span<const float> interleaved, std::size_t channels)
{
    // Some ten minutes of stereo. A host that stays away for longer has stopped listening.
    constexpr std::size_t mostSamples = std::size_t{1} << 26;

    const std::scoped_lock lock(mutex_);
    if (!isWanted_) {
        return;
    }
    if (pieces_.empty() || pieces_.back().channels != channels) {
        pieces_.push_back({channels, {}});
    }
    if (std::vector<float>& kept = pieces_.back().interleaved; kept.size() < mostSamples) {
        kept.insert(kept.end(), interleaved.begin(), interleaved.end());
    }
}

std::vector<PlayedSound::Piece> PlayedSound::take()
{
    const std::scoped_lock lock(mutex_);
    return std::exchange(pieces_, {});
}

} // namespace scenesound::core
