#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>

namespace scenesound::core {

/// A queue in which owners take turns, so that none waits for all that another has piled up. Each
/// owner's items keep their order, and so do all items of one turn.
template <typename Owner, typename Item>
class FairQueue {
public:
    /// An owner's turn ends once its items have reached this weight.
    explicit FairQueue(std::size_t weightOfTurn) : weightOfTurn_(weightOfTurn) {}

    [[nodiscard]] bool isEmpty() const { return entries_.empty(); }
    [[nodiscard]] std::size_t weight() const { return weight_; }

    [[nodiscard]] std::size_t weightOf(const Owner& owner) const
    {
        const auto found = shares_.find(owner);
        return found != shares_.end() ? found->second.weight : 0;
    }

    /// The weight is at least 1.
    void push(const Owner& owner, Item item, std::size_t weight = 1)
    {
        Share& share = shares_[owner];
        if (share.turn < turn_ || share.weightInTurn >= weightOfTurn_) {
            share.turn = std::max(share.turn + 1, turn_);
            share.weightInTurn = 0;
        }
        share.weightInTurn += weight;
        share.weight += weight;
        weight_ += weight;
        entries_.emplace(share.turn, Entry{owner, std::move(item), weight});
    }

    std::optional<Item> pop()
    {
        if (entries_.empty()) {
            return std::nullopt;
        }
        auto first = entries_.extract(entries_.begin());
        turn_ = first.key();
        release(first.mapped());
        return std::move(first.mapped().item);
    }

    template <typename Condition>
    void eraseIf(const Condition& condition)
    {
        for (auto next = entries_.begin(); next != entries_.end();) {
            if (condition(next->second.item)) {
                release(next->second);
                next = entries_.erase(next);
            } else {
                ++next;
            }
        }
    }

private:
    struct Entry {
        Owner owner;
        Item item;
        std::size_t weight;
    };

    struct Share {
        std::size_t weight = 0;
        std::uint64_t turn = 0; ///< Of its last item.
        std::size_t weightInTurn = 0;
    };

    void release(const Entry& entry)
    {
        weight_ -= entry.weight;
        const auto share = shares_.find(entry.owner);
        share->second.weight -= entry.weight;
        if (share->second.weight == 0) {
            shares_.erase(share);
        }
    }

    std::size_t weightOfTurn_;
    std::multimap<std::uint64_t, Entry> entries_; ///< By turn.
    std::map<Owner, Share> shares_;
    std::uint64_t turn_ = 0;
    std::size_t weight_ = 0;
};

} // namespace scenesound::core
