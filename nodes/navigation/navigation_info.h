#pragma once

#include "scenegraph/scene.h"

namespace scenesound::core {

/// X3D 23.4.4. The viewer jumps between Viewpoints, so each transition is complete at once.
class NavigationInfo : public BindableNode {
public:
    NavigationInfo(Scene& scene, const NodeType& type);

    /// Null if the stack is empty.
    static NavigationInfo* boundIn(Scene& scene);

    /// In metres; `never` if there is none.
    [[nodiscard]] double visibilityLimit() const;

protected:
    void afterStart() override;
    void observersChanged() override;

    /// Sends transitionComplete.
    void update() override;

private:
    Field<double> visibilityLimit_ = field<double>("visibilityLimit");
    Field<bool> transitionComplete_ = field<bool>("transitionComplete");
    std::uint64_t viewpointChanges_ = 0;
};

} // namespace scenesound::core
