#include <scenesound/scene.h>

#include "api/errors.h"
#include "api/scene_link.h"
#include "nodes/environmental_effects/bindables.h"
#include "nodes/grouping/shown_nodes.h"
#include "nodes/navigation/navigation_info.h"
#include "nodes/shape/tessellation.h"
#include "renderer/extensions/public_space.h"

namespace scenesound {

double Scene::time() const
{
    return link_.time();
}

double Scene::loadTime() const
{
    return link_.world().scene().events().loadTime();
}

Pose Scene::viewer() const
{
    return core::toPose(link_.world().tree().listener().pose());
}

Node Scene::root() const
{
    return link_.handleOn(&link_.world().scene().root());
}

Node Scene::find(std::string_view name) const
{
    return detail::publicly([&] { return link_.handleOn(&link_.find(name)); });
}

Node Scene::bound(std::string_view type) const
{
    core::Scene& scene = link_.world().scene();
    if (type == "Viewpoint") {
        return link_.handleOn(scene.bindingStack<core::Viewpoint>().top());
    }
    if (type == "Background") {
        return link_.handleOn(scene.bindingStack<core::Background>().top());
    }
    if (type == "Fog") {
        return link_.handleOn(scene.bindingStack<core::Fog>().top());
    }
    if (type == "NavigationInfo") {
        return link_.handleOn(scene.bindingStack<core::NavigationInfo>().top());
    }
    throw Error(Error::Kind::Argument,
                core::inQuotes(type) +
                    " is not one of Viewpoint, Background, Fog and NavigationInfo");
}

std::vector<PlacedNode> Scene::shown() const
{
    core::World& world = link_.world();
    std::vector<PlacedNode> placed;
    for (const core::ShownNode& entry : detail::publicly(
             [&] { return listShownNodes(world.scene(), world.tree().listener().pose()); })) {
        placed.push_back({link_.handleOn(entry.node), core::toMatrix4(entry.toWorld),
                          entry.scopeBegin, entry.scopeEnd});
    }
    return placed;
}

Mesh tessellate(const Node& geometry)
{
    return detail::publicly(
        [&] { return meshOf(detail::SceneLink::linkOf(geometry)->node.actual()); });
}

} // namespace scenesound
