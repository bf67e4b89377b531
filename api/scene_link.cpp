#include "api/scene_link.h"

#include "api/values.h"

#include <scenesound/error.h>

namespace scenesound::detail {

NodeLink::NodeLink(SceneLink& owner, core::Node& linked)
    : scene(&owner), node(linked), hold(std::in_place, linked)
{
}

NodeLink::~NodeLink()
{
    if (scene != nullptr) {
        scene->links_.erase(&node);
    }
}

Watch::Watch(const Node& node, std::optional<core::FieldIndex> field, Callback reaction)
    : callback(std::move(reaction)), link_(SceneLink::linkOf(node)), field_(field)
{
    listenTo(link_->node);
}

void Watch::fieldChanged(core::Node& node, core::FieldIndex field)
{
    SceneLink* scene = link_->scene;
    if (scene != nullptr && field == field_.value_or(field)) {
        scene->changes_.push_back({weak_from_this(), node.type().field(field).name,
                                   field_ ? toValue(node, field, *scene) : Value(), scene->time()});
    }
}

SceneLink::~SceneLink()
{
    changes_.clear();
    for (const auto& [node, known] : links_) {
        const std::shared_ptr<NodeLink> link = known.lock();
        link->scene = nullptr;
        link->hold.reset();
    }
}

double SceneLink::time() const
{
    const core::EventLoop& events = world_.scene().events();
    return events.now() - events.loadTime();
}

Node SceneLink::handleOn(core::Node* node)
{
    Node handle;
    if (node != nullptr) {
        std::weak_ptr<NodeLink>& known = links_[node];
        handle.link_ = known.expired() ? std::make_shared<NodeLink>(*this, *node) : known.lock();
        known = handle.link_;
    }
    return handle;
}

const std::shared_ptr<NodeLink>& SceneLink::linkOf(const Node& handle)
{
    if (!handle) {
        throw Error(Error::Kind::Argument, "the Node is empty");
    }
    if (handle.link_->scene == nullptr) {
        throw Error(Error::Kind::State, "the Node's engine is gone");
    }
    return handle.link_;
}

core::Node& SceneLink::nodeOf(const Node& handle) const
{
    const NodeLink& link = *linkOf(handle);
    if (link.scene != this) {
        throw Error(Error::Kind::Argument, "the Node belongs to another engine");
    }
    return link.node;
}

core::Node& SceneLink::find(std::string_view name) const
{
    // A catalog takes a look at every node.
    if (core::Node* node = world_.scene().mainScope().find(name)) {
        return *node;
    }
    return core::NodeCatalog::ofNamed(world_.scene()).find(name);
}

void SceneLink::reportChanges()
{
    for (std::size_t left = changes_.size(); left > 0; --left) {
        const Change change = std::move(changes_.front());
        changes_.pop_front();
        if (const std::shared_ptr<Watch> watch = change.watch.lock()) {
            watch->callback(change.field, change.value, change.time);
        }
    }
}

} // namespace scenesound::detail
