#include "renderer/graph/source_cues.h"

namespace scenesound::core {

void SourceCues::follow(std::span<const Run> runs, const Steps& steps, OrderBook& orders)
{
    for (Cue& cue : cues_) {
        cue.hearing.follow(runs, steps);
    }

    for (const Run& run : runs) {
        const auto isOfRun = [&run](const Cue& cue) { return cue.hearing.runId() == run.id; };
        if (std::ranges::none_of(cues_, isOfRun) && !Hearing::isMissed(run, steps)) {
            const Hearing hearing(run, steps);
            cues_.push_back({hearing, stage_->prepareTake(hearing)});
            orders.add(orders.frames().earliest,
                       [stage = stage_, take = cues_.back().take] { stage->begin(*take); });
        }
    }

    for (Cue& cue : cues_) {
        passOn(cue, steps.rate, orders);
    }
    std::erase_if(cues_, [](const Cue& cue) { return cue.hearing.endsAt() != never; });
}

void SourceCues::passOn(Cue& cue, double rate, OrderBook& orders)
{
    if (const std::optional<MediaClock> clock = cue.hearing.takeClock(never)) {
        orders.add(
            std::max<std::int64_t>(std::llround(clock->startTime * rate), orders.frames().earliest),
            [take = cue.take, next = *clock] { take->changeClock(next); });
    }

    const VoiceEnding ending = cue.hearing.ending();
    const double endsAt = cue.hearing.endsAt();
    if (std::exchange(cue.endFrame, ending.endFrame) != ending.endFrame || endsAt != never) {
        const double runsOutAt = endsAt < ending.closedAt ? endsAt : never;
        orders.add(orders.frames().earliest,
                   [take = cue.take, ending, runsOutAt] { take->end(ending, runsOutAt); });
    }
}

} // namespace scenesound::core
