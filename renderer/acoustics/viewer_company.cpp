#include "renderer/acoustics/viewer_company.h"

#include "nodes/environmental_sensor/proximity_sensor.h"
#include "nodes/grouping/transform.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/scripting/script.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

using EventLinks = std::vector<std::pair<Port, Port>>;

bool isTransformField(const Port& port, std::string_view name)
{
    return dynamic_cast<const Transform*>(port.node) != nullptr &&
           port.node->type().find(name) == port.field;
}

/// Where an event at this port goes next. A script may pass it on through any of its outputs.
std::vector<Port> portsAfter(const Port& port, const EventLinks& sortedLinks)
{
    const std::span<const Port> routed = port.node->routesFrom(port.field);
    std::vector<Port> next(routed.begin(), routed.end());

    const bool isScript = dynamic_cast<const Script*>(port.node) != nullptr;
    const auto senderOf = [](const std::pair<Port, Port>& link) { return link.first.node; };
    for (auto link = std::ranges::lower_bound(sortedLinks, port.node, {}, senderOf);
         link != sortedLinks.end() && senderOf(*link) == port.node; ++link) {
        if (isScript || link->first == port) {
            next.push_back(link->second);
        }
    }
    return next;
}

/// The Transforms whose translation comes from a ProximitySensor.
std::unordered_set<const Node*> findViewerFollowers(const Scene& scene, EventLinks links)
{
    std::ranges::sort(links);
    std::vector<Port> frontier;
    for (Node* node : scene.nodes()) {
        if (dynamic_cast<const ProximitySensor*>(node) != nullptr) {
            frontier.push_back({node, node->field<Tuple>("position_changed")});
        }
    }

    std::unordered_set<const Node*> followers;
    std::set<Port> seen;
    while (!frontier.empty()) {
        const Port port = frontier.back();
        frontier.pop_back();
        if (isTransformField(port, "translation")) {
            followers.insert(port.node);
        }
        if (seen.insert(port).second) {
            std::ranges::copy(portsAfter(port, links), std::back_inserter(frontier));
        }
    }
    return followers;
}

std::unordered_set<const Node*> findNodesAbove(const Node* node)
{
    std::unordered_set<const Node*> above;
    std::vector<const Node*> frontier(node != nullptr ? 1 : 0, node);
    while (!frontier.empty()) {
        const Node* next = frontier.back();
        frontier.pop_back();
        for (const Node* parent : next->parents()) {
            if (above.insert(parent).second) {
                frontier.push_back(parent);
            }
        }
    }
    return above;
}

} // namespace

bool ViewerCompany::refresh(Scene& scene)
{
    const Node* viewpoint = Viewpoint::boundIn(scene);
    const bool hasNewRoutes =
        std::exchange(routeVersion_, scene.routeVersion()) != scene.routeVersion();
    if (std::exchange(viewpoint_, viewpoint) == viewpoint && !hasNewRoutes) {
        return false;
    }

    const EventLinks links = scene.links();
    const NodeSet followers = std::exchange(followers_, findViewerFollowers(scene, links));
    const NodeSet holders = std::exchange(holders_, findNodesAbove(viewpoint));
    const NodeSet carriers = std::exchange(carriers_, {});
    for (const auto& [from, to] : links) {
        // What leads in from a prototype's interface may never be sent.
        if (holdsViewer(*to.node) && from.node != to.node->scope()->owner() &&
            (isTransformField(to, "translation") || isTransformField(to, "rotation"))) {
            carriers_.insert(to.node);
        }
    }
    return followers != followers_ || holders != holders_ || carriers != carriers_;
}

bool ViewerCompany::isDisplay(const Node& group) const
{
    return followers_.contains(&group) ||
           isOneOf(group.type().name(), {"Billboard", "LayoutGroup", "LayoutLayer", "ScreenGroup"});
}

} // namespace scenesound::core
