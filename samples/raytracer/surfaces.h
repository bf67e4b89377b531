#pragma once

#include "vectors.h"

#include <scenesound/scene.h>

#if EMBREE_MAJOR >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <map>
#include <optional>

namespace raytracer {

struct Ray {
    Vec3 origin;
    Vec3 direction; ///< Of length 1.
    double reach = INFINITY;
};

struct Hit {
    std::size_t surface = 0; ///< In the order in which they were added.
    std::size_t place = 0;   ///< As given when it was.
    double distance = 0;
    Vec3 normal;     ///< On the side that the ray comes from.
    Vec3 faceNormal; ///< The same, of the flat triangle.
    std::optional<Color> color = {};
    bool isCulled = false; ///< Whether it is the back of a solid.
};

/// The triangles of a scene, in Embree. A geometry node is tessellated once, however often it is
/// USEd, and again only when it has changed.
class Surfaces {
public:
    Surfaces();

    /// Starts a new arrangement. Meshes that the last one did not use are forgotten.
    void clear();

    /// Returns false, and adds none, if there is nothing to see.
    bool add(const scenesound::Node& geometry, const scenesound::Matrix4& toWorld,
             std::size_t place);

    void commit();

    /// Has the node tessellated anew when it is next added.
    void forget(const scenesound::Node& geometry) { shapes_.erase(geometry); }

    /// Any thread.
    [[nodiscard]] std::optional<Hit> intersect(const Ray& ray) const;

private:
    using EmbreeScene = std::unique_ptr<RTCSceneTy, void (*)(RTCScene)>;

    struct Shape {
        scenesound::Mesh mesh;
        EmbreeScene triangles;
    };

    struct Instance {
        std::shared_ptr<const Shape> shape;
        std::array<Vec3, 3> normalAxes; ///< Where the normals along X, Y and Z point in the world.
        std::size_t place;
    };

    [[nodiscard]] EmbreeScene newScene() const;
    [[nodiscard]] std::shared_ptr<const Shape> makeShape(scenesound::Mesh mesh) const;

    std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device_;
    std::map<scenesound::Node, std::shared_ptr<const Shape>> shapes_;
    std::vector<Instance> instances_;
    EmbreeScene world_;
};

} // namespace raytracer
