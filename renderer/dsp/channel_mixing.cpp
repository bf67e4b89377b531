#include "renderer/dsp/channel_mixing.h"

#include "renderer/dsp/kernels.h"

#include <map>
#include <numbers>

namespace scenesound::core {

std::vector<Crossing> mixingRule(std::size_t fromChannels, std::size_t toChannels, bool isDiscrete)
{
    // Quad is L R SL SR, and 5.1 is L R C LFE SL SR.
    constexpr float q = 1 / std::numbers::sqrt2_v<float>;
    static const std::map<std::pair<std::size_t, std::size_t>, std::vector<Crossing>> speakerRules{
        {{1, 2}, {{0, 0}, {0, 1}}},
        {{1, 4}, {{0, 0}, {0, 1}}},
        {{1, 6}, {{0, 2}}},
        {{4, 6}, {{0, 0}, {1, 1}, {2, 4}, {3, 5}}},
        {{2, 1}, {{0, 0, 0.5}, {1, 0, 0.5}}},
        {{4, 1}, {{0, 0, 0.25}, {1, 0, 0.25}, {2, 0, 0.25}, {3, 0, 0.25}}},
        {{6, 1}, {{0, 0, q}, {1, 0, q}, {2, 0}, {4, 0, 0.5}, {5, 0, 0.5}}},
        {{4, 2}, {{0, 0, 0.5}, {1, 1, 0.5}, {2, 0, 0.5}, {3, 1, 0.5}}},
        {{6, 2}, {{0, 0}, {1, 1}, {2, 0, q}, {2, 1, q}, {4, 0, q}, {5, 1, q}}},
        {{6, 4}, {{0, 0}, {1, 1}, {2, 0, q}, {2, 1, q}, {4, 2}, {5, 3}}},
    };

    const auto rule = speakerRules.find({fromChannels, toChannels});
    if (rule != speakerRules.end() && !isDiscrete) {
        return rule->second;
    }

    std::vector<Crossing> byIndex;
    for (std::size_t channel = 0; channel < std::min(fromChannels, toChannels); ++channel) {
        byIndex.push_back({channel, channel});
    }
    return byIndex;
}

void mixAcross(const Bus& from, std::span<const Crossing> crossings, Sweep weight, Bus& to) noexcept
{
    if (weight.from == 0 && weight.to == 0) {
        return;
    }
    for (const Crossing& crossing : crossings) {
        if (from.isSounding(crossing.from)) {
            const Feed feed{from.samples(crossing.from).data(),
                            static_cast<float>(crossing.gain * weight.from),
                            static_cast<float>(crossing.gain * weight.step())};
            kernels().mix({&feed, 1}, to.open(crossing.to));
        }
    }
}

} // namespace scenesound::core
