#include "apps/viewer/scene/display_list.h"

#include "nodes/navigation/collision.h"

namespace scenesound::core::view {

namespace {

Box3 boundsInWorld(const Box3& box, const Affine& toWorld)
{
    const Vector3 centre = toWorld * box.center();
    const Vector3 reach = toWorld.linear().cwiseAbs() * box.sizes() / 2;
    return {centre - reach, centre + reach};
}

} // namespace

void DisplayList::update(Scene& scene, const Affine& viewer)
{
    shown_.clear();
    shapes_.clear();
    lights_.clear();
    controls_.clear();
    bounds_.setEmpty();

    try {
        shown_ = listShownNodes(scene, viewer);
        addEntries(viewer);
    } catch (const LimitError& error) {
        scene.diagnostics().warn({}, std::string("the world is not drawn: ") + error.what());
    }
}

void DisplayList::sweep()
{
    looks_.sweep();
    figures_.sweep();
}

void DisplayList::addEntries(const Affine& viewer)
{
    std::vector<bool> holdsObstacles(shown_.size(), true);

    for (std::size_t entry = 1; entry < shown_.size(); ++entry) {
        const ShownNode& shown = shown_[entry];
        const std::string_view type = standardTypeOf(*shown.node);
        const bool isObstacle = holdsObstacles[parentOf(entry)];
        holdsObstacles[entry] = isObstacle;

        if (type == "Shape") {
            addShape(shown, entry, shown.node->get<bool>("visible"), isObstacle);
        } else if (type == "Collision") {
            const auto& collision = static_cast<const Collision&>(*shown.node);
            const bool stops = isObstacle && collision.isEnabled();
            holdsObstacles[entry] = stops && collision.proxy() == nullptr;
            if (stops && collision.proxy() != nullptr) {
                for (const ShownNode& part :
                     listShownNodes(collision.proxy()->actual(), shown.toWorld, viewer)) {
                    addShape(part, entry, false, true);
                }
            }
        } else if (type == "Anchor" ||
                   (type.ends_with("Sensor") && shown.node->type().find("isOver"))) {
            controls_.push_back(entry);
        } else if (const std::optional<Light> light = lightOf(shown)) {
            lights_.push_back(*light);
        }
    }
}

void DisplayList::addShape(const ShownNode& shape, std::size_t entry, bool isVisible,
                           bool isObstacle)
{
    const Look* look =
        standardTypeOf(*shape.node) == "Shape" ? looks_.get(*shape.node, makeLook) : nullptr;
    if (look == nullptr || look->geometry == nullptr) {
        return;
    }
    const Figure* figure =
        figures_.get(*look->geometry, [this](Node& node, Dependencies& dependencies) {
            return makeFigure(node, dependencies, glyphs_);
        });
    if (figure == nullptr) {
        return;
    }

    constexpr double farthest = 1e18;
    const Box3 bounds = boundsInWorld(figure->bounds, shape.toWorld);
    if (bounds.min().norm() + bounds.max().norm() < farthest) {
        shapes_.push_back({figure, look, shape.toWorld, bounds, entry, isVisible,
                           isObstacle && figure->kind == Figure::Kind::Surface});
        if (isVisible && look->opacity > 0) {
            bounds_.extend(bounds);
        }
    }
}

} // namespace scenesound::core::view
