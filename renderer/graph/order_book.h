#pragma once

#include "renderer/back_end/steps.h"
#include "renderer/graph/graph_player.h"

#include <deque>
#include <map>

namespace scenesound::core {

/// Sorts the orders of the scene's steps by their frames, and keeps each until the player has
/// carried it out. Scene thread.
///
/// The graph is never played beyond a fade before the last step. So the next step can still have a
/// fade end at any of its moments.
class OrderBook {
public:
    explicit OrderBook(GraphPlayer& player) : player_(player) {}

    /// Of the step that is being taken in, in frames.
    struct Frames {
        std::int64_t fade = 0; ///< A length.
        std::int64_t earliest = 0;
        std::int64_t previous = 0;
        std::int64_t now = 0;

        /// Where changes begin: at `previous`, unless the scene has fallen behind the player.
        std::int64_t start = 0;
    };

    void beginStep(const Steps& steps);
    [[nodiscard]] const Frames& frames() const { return frames_; }
    [[nodiscard]] GraphPlayer& player() const { return player_; }

    void add(std::int64_t frame, std::function<void()> order);

    /// Posts those that no order of a later step can come before.
    void endStep();

private:
    GraphPlayer& player_;
    Frames frames_;
    std::multimap<std::int64_t, std::function<void()>> waiting_;
    std::deque<GraphOrder> posted_;
    std::size_t discarded_ = 0;
};

} // namespace scenesound::core
