#pragma once

#include <atomic>
#include <memory>
#include <vector>

namespace scenesound::core {

/// A queue from one producer to one consumer that is never full and never makes either wait.
///
/// Items are not made and destroyed but go round: the producer fills one that the consumer has
/// done with, and finds in it whatever the consumer left there. Only the producer allocates.
template <typename Item>
class SpscQueue {
public:
    SpscQueue() : newest_(makeLink()), oldest_(newest_), consumed_(newest_) {}

    /// Producer: an item to fill and then `publish`.
    Item& prepare()
    {
        if (oldest_ != consumed_.load(std::memory_order_acquire)) {
            prepared_ = oldest_;
            oldest_ = oldest_->next.load(std::memory_order_relaxed);
            prepared_->next.store(nullptr, std::memory_order_relaxed);
        } else {
            prepared_ = makeLink();
        }
        return prepared_->item;
    }

    void publish()
    {
        newest_->next.store(prepared_, std::memory_order_release);
        newest_ = prepared_;
    }

    /// Consumer: the next item, or null. It is the consumer's until `pop`.
    Item* front() noexcept
    {
        Link* next =
            consumed_.load(std::memory_order_relaxed)->next.load(std::memory_order_acquire);
        return next != nullptr ? &next->item : nullptr;
    }

    void pop() noexcept
    {
        Link* next =
            consumed_.load(std::memory_order_relaxed)->next.load(std::memory_order_relaxed);
        consumed_.store(next, std::memory_order_release);
    }

private:
    struct Link {
        Item item;
        std::atomic<Link*> next = nullptr;
    };

    Link* makeLink() { return links_.emplace_back(std::make_unique<Link>()).get(); }

    std::vector<std::unique_ptr<Link>> links_;
    Link* newest_;
    Link* oldest_;
    Link* prepared_ = nullptr;
    std::atomic<Link*> consumed_;
};

} // namespace scenesound::core
