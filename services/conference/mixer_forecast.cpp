#include "services/conference/mixer_forecast.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {

double MixerForecast::nextAdvance(double time, double mixed)
{
    constexpr double spell = 3;
    constexpr double guessedBurst = 0.022;
    constexpr double longestBurst = 0.25;
    constexpr double spare = 0.003;

    if (!last_) {
        // The guess lasts only until a few bursts have been seen.
        constexpr double firstSpell = 0.2;
        last_ = {time, mixed};
        present_ = {0, mixed - time};
        former_ = {guessedBurst, mixed - time + guessedBurst};
        spellStart_ = time - spell + firstSpell;
    }

    const Peaks seen{std::min(mixed - last_->mixed, longestBurst), mixed - last_->time};
    if (time - spellStart_ > spell) {
        spellStart_ = time;
        former_ = std::exchange(present_, seen);
    }
    last_ = {time, mixed};
    present_ = {std::max(present_.advance, seen.advance), std::max(present_.offset, seen.offset)};

    // The second bound holds when the mixer has been held up, and is behind its former pace.
    const double advance = std::clamp(time + std::max(present_.offset, former_.offset) - mixed, 0.0,
                                      std::max(present_.advance, former_.advance)) +
                           spare;
    lead_ = std::lerp(lead_, advance, 0.02);
    return advance;
}

} // namespace scenesound::core
