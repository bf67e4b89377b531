#include "renderer/flow/inserted_stages.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace scenesound::core {

InsertedStages::InsertedStages(ChannelStream& input, std::vector<std::unique_ptr<Stage>> stages,
                               double rate, std::size_t longestRead)
    : input_(input), stages_(std::move(stages)), rate_(rate), history_(std::bit_ceil(longestRead))
{
}

std::span<const float> InsertedStages::read(std::int64_t first, std::span<float> buffer) noexcept
{
    const std::int64_t stop = first + std::ssize(buffer);
    const std::int64_t firstNew = std::max(first, nextFrame_.value_or(first));

    if (firstNew < stop) {
        const std::span<float> fresh = buffer.first(static_cast<std::size_t>(stop - firstNew));
        bringInto(fresh, input_.read(firstNew, fresh));
        for (const auto& stage : stages_) {
            stage->process({fresh, static_cast<double>(firstNew) / rate_});
        }

        // One sample that is no number would spread through filters and the limiter.
        const auto scrubbed = [](float sample) { return std::isfinite(sample) ? sample : 0; };
        const auto [head, tail] = remembered(firstNew, fresh.size());
        std::ranges::transform(fresh.first(head.size()), head.begin(), scrubbed);
        std::ranges::transform(fresh.last(tail.size()), tail.begin(), scrubbed);
        nextFrame_ = stop;
    }

    const auto [head, tail] = remembered(first, buffer.size());
    std::ranges::copy(tail, std::ranges::copy(head, buffer.begin()).out);
    return buffer;
}

std::array<std::span<float>, 2> InsertedStages::remembered(std::int64_t first,
                                                           std::size_t count) noexcept
{
    const std::size_t start = static_cast<std::size_t>(first) & (history_.size() - 1);
    const std::size_t beforeWrap = std::min(count, history_.size() - start);
    return {std::span(history_).subspan(start, beforeWrap),
            std::span(history_).first(count - beforeWrap)};
}

} // namespace scenesound::core
