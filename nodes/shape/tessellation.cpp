#include "nodes/shape/tessellation.h"

#include "nodes/shape/face_set_polygons.h"
#include "nodes/shape/primitive_polygons.h"
#include "nodes/shape/swept_polygons.h"

namespace scenesound::core {

Mesh meshOf(const Node& geometry)
{
    if (geometry.type().prototype() != nullptr) {
        return {}; // One without a body, whatever its name.
    }

    for (const auto polygonsOf : {primitivePolygons, faceSetPolygons, sweptPolygons}) {
        if (std::optional<Polygons> polygons = polygonsOf(geometry)) {
            polygons->isSolid = geometry.get<bool>("solid");
            if (const auto* isAnticlockwise = geometry.find<bool>("ccw")) {
                polygons->isAnticlockwise = *isAnticlockwise;
            }
            if (const auto* creaseAngle = geometry.find<double>("creaseAngle")) {
                polygons->creaseAngle = static_cast<float>(std::min(*creaseAngle, 4.0));
            }
            return polygons->toMesh();
        }
    }
    return {};
}

} // namespace scenesound::core
