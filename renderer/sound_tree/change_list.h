#pragma once

#include <utility>
#include <vector>

namespace scenesound::core {

/// The items that need attention, each once, in the order in which they came to need it.
/// An item remembers whether it is listed in a public `bool isListed`.
template <typename Item>
class ChangeList {
public:
    void add(Item& item)
    {
        if (!std::exchange(item.isListed, true)) {
            items_.push_back(&item);
        }
    }

    void remove(Item& item)
    {
        if (std::exchange(item.isListed, false)) {
            std::erase(items_, &item);
        }
    }

    /// Takes those items off the list for which `isDone` says so. It must not add any.
    template <typename Predicate>
    void removeIf(const Predicate& isDone)
    {
        std::erase_if(items_, [&](Item* item) {
            item->isListed = !isDone(*item);
            return !item->isListed;
        });
    }

    void clear()
    {
        removeIf([](const Item&) { return true; });
    }

    [[nodiscard]] const std::vector<Item*>& items() const { return items_; }

private:
    std::vector<Item*> items_;
};

} // namespace scenesound::core
