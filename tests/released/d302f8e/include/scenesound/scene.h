#pragma once

#include <scenesound/mesh.h>
#include <scenesound/node.h>

#include <cstddef>

namespace scenesound {

/// A node in one of its places. One that is USEd has several.
struct PlacedNode {
    Node node;

    /// From the coordinates that the node stands in: those of its parent's children.
    Matrix4 toWorld;

    /// What its parent holds is the entries from `scopeBegin` up to `scopeEnd`. That is how far a
    /// light that is not global shines.
    std::size_t scopeBegin = 0;
    std::size_t scopeEnd = 0;
};

/// An engine's world, to look at. Events go through the engine. For the scene thread.
class SCENESOUND_API Scene {
public:
    Scene(const Scene&) = delete;
    Scene& operator=(const Scene&) = delete;
    ~Scene() = default;

    /// Seconds after the load.
    [[nodiscard]] double time() const;

    /// What the scene's own clock, which SFTime fields go by, showed at the load: seconds since
    /// 1970.
    [[nodiscard]] double loadTime() const;

    /// The listener's pose at the last step, which is the camera's too.
    [[nodiscard]] Pose viewer() const;

    /// Its field `children` holds the top-level nodes.
    [[nodiscard]] Node root() const;

    /// By its DEF name, or as "Door.Bell" within an Inline or an instance. Throws an Error that
    /// lists the names if there is no such node.
    [[nodiscard]] Node find(std::string_view name) const;

    /// The bound "Viewpoint", "Background", "Fog" or "NavigationInfo". It may be empty.
    [[nodiscard]] Node bound(std::string_view type) const;

    /// The root and all that the viewer is shown, each group before its children. It follows
    /// Transforms, Switches, LODs, Billboards, Inlines and prototypes. A node that is not `visible`
    /// is listed, but none below it. The list holds until one of its groups changes or the viewer
    /// moves.
    [[nodiscard]] std::vector<PlacedNode> shown() const;

private:
    friend class detail::SceneLink;

    explicit Scene(detail::SceneLink& link) : link_(link) {}

    detail::SceneLink& link_;
};

/// The surface of a geometry node, in its own coordinates: of the 3D primitives, the filled 2D
/// ones, IndexedFaceSet, the triangle and quad sets, ElevationGrid and Extrusion. For any other
/// node, such as lines, points, Text and NURBS, it is empty. A face with a bad index is left out.
SCENESOUND_API Mesh tessellate(const Node& geometry);

/// Presents a scene beside the sound system: as a picture, or otherwise. Any number can be attached
/// to one engine. All calls are on the scene thread.
class Renderer {
public:
    virtual ~Renderer() = default;

    /// The scene is valid until `detachFromScene`.
    virtual void attachToScene(const Scene& scene) = 0;

    /// Presents the scene as it is now. Called at the end of each `Engine::advanceTo`, after the
    /// callbacks of the fields that have changed.
    virtual void renderFrame() = 0;

    virtual void detachFromScene() = 0;
};

} // namespace scenesound
