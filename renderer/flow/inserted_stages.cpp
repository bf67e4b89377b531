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

        std::int64_t frame = firstNew;
        for (const float sample : fresh) {
            // One sample that is no number would spread through filters and the limiter.
            remembered(frame++) = std::isfinite(sample) ? sample : 0;
        }
        nextFrame_ = stop;
    }

    for (float& sample : buffer) {
        sample = remembered(first++);
    }
    return buffer;
}

float& InsertedStages::remembered(std::int64_t frame) noexcept
{
    return history_[static_cast<std::size_t>(frame) & (history_.size() - 1)];
}

} // namespace scenesound::core
