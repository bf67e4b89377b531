#include "nodes/shape/geometry_bounds.h"

#include "nodes/shape/extrusion.h"
#include "scenegraph/node.h"

#include <algorithm>

namespace scenesound::core {
namespace {

Box3 centredBox(double halfX, double halfY, double halfZ)
{
    const Vector3 half = Vector3(halfX, halfY, halfZ).cwiseAbs();
    return {-half, half};
}

Box3 primitiveBounds(const Node& node)
{
    const std::string_view type = node.type().name();
    if (type == "Box" || type == "Rectangle2D") {
        const auto& size = node.get<Tuple>("size");
        return centredBox(size[0] / 2, size[1] / 2, size[2] / 2);
    }

    for (const std::string_view name : {"radius", "bottomRadius", "outerRadius"}) {
        if (const auto* radius = node.find<double>(name)) {
            if (const auto* height = node.find<double>("height")) {
                return centredBox(*radius, *height / 2, *radius);
            }
            return centredBox(*radius, *radius, type == "Sphere" ? *radius : 0);
        }
    }

    Box3 box;
    for (const std::string_view name : {"lineSegments", "point", "vertices"}) {
        const auto* points = node.find<Floats>(name);
        for (std::size_t index = 0; points != nullptr && index < points->size() / 2; ++index) {
            box.extend(toVector(elementOf(*points, index, 2)));
        }
    }
    return box;
}

/// Several meshes may share one Coordinate, so only the points that this one uses count.
template <typename Number>
Box3 meshBounds(const std::vector<Number>& points, const Integers* indices)
{
    Box3 box;
    const auto include = [&](std::size_t index) {
        if (index < points.size() / 3) {
            box.extend(Vector3(points[3 * index], points[3 * index + 1], points[3 * index + 2]));
        }
    };

    if (indices == nullptr) {
        for (std::size_t index = 0; index < points.size() / 3; ++index) {
            include(index);
        }
    } else {
        for (const std::int32_t index : *indices) {
            include(static_cast<std::size_t>(index));
        }
    }
    return box;
}

Box3 meshBounds(const Node& mesh, const Node& coordinates)
{
    const auto* indices = mesh.find<Integers>("coordIndex");
    if (indices == nullptr) {
        indices = mesh.find<Integers>("index");
    }
    if (const auto* points = coordinates.find<Floats>("point")) {
        return meshBounds(*points, indices);
    }
    const auto* points = coordinates.find<Doubles>("point");
    return points != nullptr ? meshBounds(*points, indices) : Box3();
}

Box3 gridBounds(const Node& grid)
{
    const auto& heights = grid.get<Floats>("height");
    const auto columns = grid.get<std::int32_t>("xDimension");
    const auto rows = grid.get<std::int32_t>("zDimension");
    if (heights.empty() || columns < 1 || rows < 1) {
        return {};
    }

    const auto [lowest, highest] = std::ranges::minmax(heights);
    return Box3(Vector3(0, lowest, 0))
        .extend(Vector3((columns - 1) * grid.get<double>("xSpacing"), highest,
                        (rows - 1) * grid.get<double>("zSpacing")));
}

/// Without a font, a letter is taken to be 0.6 times as wide as it is high.
Box3 textBounds(const Node& text)
{
    const Node* style = text.get<Node*>("fontStyle");
    const auto* size = style != nullptr ? style->find<double>("size") : nullptr;
    const auto* justify = style != nullptr ? style->find<Strings>("justify") : nullptr;
    const double height = size != nullptr ? *size : 1;

    double overhang = 0; // The share of a line that lies left of the origin.
    if (justify != nullptr && !justify->empty()) {
        overhang = justify->front() == "END" ? 1 : 0;
        overhang = justify->front() == "MIDDLE" ? 0.5 : overhang;
    }

    Box3 box;
    double baseline = 0;
    for (const std::string& line : text.get<Strings>("string")) {
        const double width = 0.6 * height * static_cast<double>(line.size());
        box.extend(Vector3(-overhang * width, baseline, 0));
        box.extend(Vector3((1 - overhang) * width, baseline + height, 0));
        baseline -= height;
    }
    return box;
}

} // namespace

Box3 geometryBounds(const Node& geometry)
{
    if (geometry.type().prototype() != nullptr) {
        return {}; // One without a body, whatever its name.
    }

    for (const std::string_view name : {"coord", "controlPoint"}) {
        if (const auto* coordinates = geometry.find<Node*>(name)) {
            return *coordinates != nullptr ? meshBounds(geometry, (*coordinates)->actual())
                                           : Box3();
        }
    }

    const std::string_view type = geometry.type().name();
    if (type == "ElevationGrid") {
        return gridBounds(geometry);
    }
    if (type == "Text") {
        return textBounds(geometry);
    }
    if (type == "Extrusion") {
        Box3 box;
        const auto& section = geometry.get<Floats>("crossSection");
        for (const Affine& frame : crossSectionFrames(geometry)) {
            for (std::size_t index = 0; index + 1 < section.size(); index += 2) {
                box.extend(frame * Vector3(section[index], 0, section[index + 1]));
            }
        }
        return box;
    }
    return primitiveBounds(geometry);
}

} // namespace scenesound::core
