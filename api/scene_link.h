#pragma once

#include "renderer/engine/silence_reasons.h"
#include "renderer/engine/world.h"

#include <scenesound/scene.h>

#include <deque>
#include <unordered_map>

namespace scenesound::detail {

/// What all the handles on one node share.
class NodeLink {
public:
    NodeLink(SceneLink& owner, core::Node& linked);
    NodeLink(const NodeLink&) = delete;
    NodeLink& operator=(const NodeLink&) = delete;
    ~NodeLink();

    SceneLink* scene; ///< Null once the engine is gone.
    core::Node& node;
    std::optional<core::NodeHold> hold;
};

/// A callback on a node. It notes changes within a cascade, and is called once that is over.
class Watch : public core::FieldListener, public std::enable_shared_from_this<Watch> {
public:
    using Callback = std::function<void(std::string_view field, const Value& value, double time)>;

    /// Without a field it follows all, and gets no values.
    Watch(const Node& node, std::optional<core::FieldIndex> field, Callback reaction);

    void fieldChanged(core::Node& node, core::FieldIndex field) override;

    Callback callback;

private:
    std::shared_ptr<NodeLink> link_;
    std::optional<core::FieldIndex> field_;
};

/// Stands between a world and the public Scene and Nodes, which may outlive it.
class SceneLink {
public:
    /// The world must outlive it.
    explicit SceneLink(core::World& world)
        : world_(world), scene_(*this),
          reasons_(world.scene(), core::SilenceReasons::Hints::LeftOut)
    {
    }
    SceneLink(const SceneLink&) = delete;
    SceneLink& operator=(const SceneLink&) = delete;
    ~SceneLink();

    static SceneLink& of(const Scene& scene) { return scene.link_; }

    [[nodiscard]] core::World& world() const { return world_; }
    [[nodiscard]] const Scene& scene() const { return scene_; }
    [[nodiscard]] const core::SilenceReasons& reasons() const { return reasons_; }

    /// Seconds after the load.
    [[nodiscard]] double time() const;

    /// An empty one for null.
    Node handleOn(core::Node* node);

    /// Throws an Error if the handle is empty, or its engine is gone.
    static const std::shared_ptr<NodeLink>& linkOf(const Node& handle);

    /// The same, and if it belongs to another engine.
    [[nodiscard]] core::Node& nodeOf(const Node& handle) const;

    [[nodiscard]] core::Node& find(std::string_view name) const;

    /// Calls the watches for the changes so far. Those that this brings about wait for the next
    /// call.
    void reportChanges();

private:
    friend class NodeLink;
    friend class Watch;

    struct Change {
        std::weak_ptr<Watch> watch;
        std::string_view field;
        Value value;
        double time;
    };

    core::World& world_;
    Scene scene_;
    core::SilenceReasons reasons_;
    std::unordered_map<const core::Node*, std::weak_ptr<NodeLink>> links_;
    std::deque<Change> changes_;
};

} // namespace scenesound::detail
