#include "renderer/graph/order_book.h"

namespace scenesound::core {

void OrderBook::beginStep(const Steps& steps)
{
    frames_.fade = std::llround(fadeDuration * steps.rate);
    frames_.previous = std::llround(steps.previous * steps.rate);
    frames_.now = std::llround(steps.now * steps.rate);
    frames_.earliest = frames_.previous - frames_.fade;
    frames_.start = std::max(frames_.previous, player_.playedFrames());

    for (; discarded_ < player_.ordersCarriedOut(); ++discarded_) {
        posted_.pop_front();
    }
}

void OrderBook::add(std::int64_t frame, std::function<void()> order)
{
    waiting_.emplace(frame, std::move(order));
}

void OrderBook::endStep()
{
    while (!waiting_.empty() && waiting_.begin()->first <= frames_.now - frames_.fade) {
        auto next = waiting_.extract(waiting_.begin());
        posted_.push_back({next.key(), std::move(next.mapped())});
        player_.post(posted_.back());
    }
}

} // namespace scenesound::core
