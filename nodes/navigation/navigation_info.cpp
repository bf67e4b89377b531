#include "nodes/navigation/navigation_info.h"

#include "nodes/navigation/viewpoint.h"

#include <utility>

namespace scenesound::core {

NavigationInfo::NavigationInfo(Scene& scene, const NodeType& type)
    : BindableNode(scene, type, scene.bindingStack<NavigationInfo>())
{
}

NavigationInfo* NavigationInfo::boundIn(Scene& scene)
{
    return static_cast<NavigationInfo*>(scene.bindingStack<NavigationInfo>().top());
}

double NavigationInfo::visibilityLimit() const
{
    return get(visibilityLimit_) > 0 ? get(visibilityLimit_) : never;
}

void NavigationInfo::afterStart()
{
    viewpointChanges_ = scene().bindingStack<Viewpoint>().changeCount();
}

void NavigationInfo::observersChanged()
{
    afterStart();
    events().setTicking(*this, isObserved(transitionComplete_));
}

void NavigationInfo::update()
{
    const std::uint64_t changes = scene().bindingStack<Viewpoint>().changeCount();
    if (std::exchange(viewpointChanges_, changes) != changes && boundIn(scene()) == this) {
        emit(transitionComplete_, true);
    }
}

} // namespace scenesound::core
