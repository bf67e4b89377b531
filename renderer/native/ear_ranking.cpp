#include "renderer/native/ear_ranking.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// 1.5 dB, so that two voices of about one level do not keep changing places.
constexpr float clearlyLouder = 1.19F;

} // namespace

EarRanking::EarRanking(std::size_t places) : places_(places)
{
    holders_.reserve(places);
}

void EarRanking::offer(Placement& voice) noexcept
{
    if (!voice.hasEars() || voice.usesEars()) {
        return;
    }
    if (hasFreePlace()) {
        holders_.push_back(&voice);
        voice.setUsesEars(true);
        return;
    }

    const auto softest = std::ranges::min_element(holders_, {}, &Placement::loudness);
    if (softest != holders_.end() && voice.loudness() > clearlyLouder * (*softest)->loudness()) {
        (*softest)->setUsesEars(false);
        *softest = &voice;
        voice.setUsesEars(true);
    }
}

void EarRanking::withdraw(const Placement& voice) noexcept
{
    if (voice.usesEars()) {
        std::erase(holders_, &voice);
    }
}

} // namespace scenesound::core
