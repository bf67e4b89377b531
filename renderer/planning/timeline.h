#pragma once

#include "scenegraph/prefetch.h"

#include <algorithm>
#include <cstddef>
#include <vector>

namespace scenesound::core {

/// The recent past of a value, as keys at rising times. It is never empty.
template <typename Value>
class Timeline {
public:
    struct Key {
        double time;
        Value value;
    };

    /// Two neighbouring keys, and how far a time lies from the first to the second.
    struct Blend {
        const Value& from;
        const Value& to;
        double weight;
    };

    Timeline(double time, Value value) : newest_{time, std::move(value)}, keys_{newest_} {}

    [[nodiscard]] std::size_t size() const { return keys_.size(); }
    [[nodiscard]] const Key& operator[](std::size_t index) const { return keys_[index]; }
    [[nodiscard]] const Key& newest() const { return newest_; }

    /// The newest value held until `heldUntil`, and has gone from there to `value` at `time`.
    void add(double heldUntil, double time, Value value)
    {
        if (time <= newest_.time) {
            keys_.pop_back();
        } else if (heldUntil > newest_.time) {
            keys_.push_back({heldUntil, newest_.value});
        }
        newest_ = {std::max(time, newest_.time), std::move(value)};
        keys_.push_back(newest_);
    }

    /// Not the newest.
    void erase(std::size_t index)
    {
        keys_.erase(keys_.begin() + static_cast<std::ptrdiff_t>(index));
        cursor_ -= cursor_ >= index && cursor_ > 0 ? 1U : 0U;
    }

    template <typename Change>
    void changeAll(const Change& change)
    {
        for (Key& key : keys_) {
            change(key.value);
        }
        newest_ = keys_.back();
    }

    /// Makes room by letting go of half the keys, if no time from `time` on needs them.
    void forgetBefore(double time)
    {
        const std::size_t half = keys_.size() / 2;
        if (half >= 8 && keys_.size() + 2 > keys_.capacity() && keys_[half + 1].time < time) {
            keys_.erase(keys_.begin(), keys_.begin() + static_cast<std::ptrdiff_t>(half));
            cursor_ -= std::min(cursor_, half);
        }
    }

    /// The last key at or before `time`, or else the first. Fastest when times rise slowly.
    [[nodiscard]] std::size_t indexAt(double time) const
    {
        const auto holds = [&](std::size_t index) {
            return keys_[index].time <= time &&
                   (index + 1 == size() || time < keys_[index + 1].time);
        };
        if (holds(cursor_) || (cursor_ + 1 < size() && holds(++cursor_))) {
            return cursor_;
        }

        const auto next = std::ranges::upper_bound(keys_, time, {}, &Key::time);
        cursor_ = static_cast<std::size_t>(std::max<std::ptrdiff_t>(next - keys_.begin(), 1) - 1);
        return cursor_;
    }

    /// Outside the keys, the nearest one holds and the weight is 0.
    [[nodiscard]] Blend blendAt(double time) const
    {
        if (time >= newest_.time) {
            return {newest_.value, newest_.value, 0};
        }
        const std::size_t index = indexAt(time);
        const Key& from = keys_[index];
        if (!(time > from.time)) {
            return {from.value, from.value, 0};
        }
        const Key& to = keys_[index + 1];
        return {from.value, to.value, (time - from.time) / (to.time - from.time)};
    }

    void reserve(std::size_t keys) { keys_.reserve(keys); }

    /// Asks for the place of the next key, or for the keys that the next look-up is likely to need.
    void prefetchEnd() const noexcept { prefetch(keys_.data() + size()); }
    void prefetchCursor() const noexcept
    {
        prefetch(keys_.data() + cursor_ - std::min<std::size_t>(cursor_, 1), 4);
    }

private:
    Key newest_; ///< A copy, since with many timelines the keys are rarely in the cache.
    std::vector<Key> keys_;
    mutable std::size_t cursor_ = 0;
};

} // namespace scenesound::core
