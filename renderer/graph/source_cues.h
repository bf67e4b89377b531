#pragma once

#include "renderer/graph/order_book.h"
#include "renderer/graph/source_stage.h"

namespace scenesound::core {

/// Turns the runs of a source into the takes of its stage. Scene thread.
class SourceCues {
public:
    explicit SourceCues(std::shared_ptr<SourceStage> stage) : stage_(std::move(stage)) {}

    /// At most once a step.
    void follow(std::span<const Run> runs, const Steps& steps, OrderBook& orders);

    [[nodiscard]] bool isPlaying() const { return !cues_.empty(); }

private:
    struct Cue {
        Hearing hearing;
        std::shared_ptr<Take> take;
        std::optional<std::int64_t> endFrame = {}; ///< As the take was last told.
    };

    static void passOn(Cue& cue, double rate, OrderBook& orders);

    std::shared_ptr<SourceStage> stage_;
    std::vector<Cue> cues_;
};

} // namespace scenesound::core
