#pragma once

#include "apps/viewer/scene/fields.h"

#include <list>
#include <utility>

namespace scenesound::core::view {

/// The nodes that something was made from. It notices when one of them changes.
class Dependencies {
public:
    /// Without a field, all count.
    void watch(Node& node, std::optional<FieldIndex> field = {})
    {
        watchers_.emplace_back(field, haveChanged_).listenTo(node);
    }

    /// As `childIn`, and watches what it finds.
    Node* watchChild(const Node& parent, std::string_view field)
    {
        Node* child = childIn(parent, field);
        if (child != nullptr) {
            watch(*child);
        }
        return child;
    }

    [[nodiscard]] bool haveChanged() const { return haveChanged_; }

    void clear()
    {
        watchers_.clear();
        haveChanged_ = false;
    }

private:
    class Watcher : public FieldListener {
    public:
        Watcher(std::optional<FieldIndex> field, bool& hasChanged)
            : field_(field), hasChanged_(hasChanged)
        {
        }

        void fieldChanged(Node& /*node*/, FieldIndex field) override
        {
            hasChanged_ = hasChanged_ || field == field_.value_or(field);
        }

        [[nodiscard]] bool needsEveryOutput() const override { return false; }

    private:
        std::optional<FieldIndex> field_;
        bool& hasChanged_;
    };

    std::list<Watcher> watchers_;
    bool haveChanged_ = true;
};

/// What has been made from nodes, each kept until its node changes or leaves the scene. The scene
/// must outlive it.
template <typename Value>
class NodeCache {
public:
    /// `make` gets the node and its Dependencies, and returns a shared pointer, which may be null.
    template <typename Make>
    Value* get(Node& node, const Make& make)
    {
        Entry& entry = entries_.try_emplace(&node, node).first->second;
        if (entry.dependencies.haveChanged()) {
            entry.dependencies.clear();
            entry.value = make(node, entry.dependencies);
        }
        entry.wasUsed = true;
        return entry.value.get();
    }

    /// Drops what has not been asked for since the last sweep, if its node is out of the scene.
    void sweep()
    {
        for (auto entry = entries_.begin(); entry != entries_.end();) {
            const bool isKept = std::exchange(entry->second.wasUsed, false) ||
                                entry->first->scene().shows(*entry->first);
            entry = isKept ? std::next(entry) : entries_.erase(entry);
        }
    }

private:
    struct Entry {
        explicit Entry(Node& node) : hold(node) {}

        NodeHold hold;
        Dependencies dependencies;
        std::shared_ptr<Value> value;
        bool wasUsed = false;
    };

    std::unordered_map<const Node*, Entry> entries_;
};

} // namespace scenesound::core::view
