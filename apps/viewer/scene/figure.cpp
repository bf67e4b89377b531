#include "apps/viewer/scene/figure.h"

#include "apps/viewer/scene/lettering.h"
#include "apps/viewer/scene/line_sets.h"
#include "nodes/shape/tessellation.h"
#include "scenegraph/text.h"

namespace scenesound::core::view {

namespace {

Figure verticesOf(const Node& geometry, Glyphs& glyphs)
{
    const std::string_view type = standardTypeOf(geometry);
    Figure figure;
    if (type == "Text") {
        figure.kind = Figure::Kind::Lettering;
        figure.mesh = letteringOf(geometry, glyphs);
    } else if (isOneOf(type, {"IndexedLineSet", "LineSet", "Polyline2D", "Arc2D", "Circle2D"})) {
        figure.kind = Figure::Kind::Lines;
        figure.mesh = linesOf(geometry);
    } else if (isOneOf(type, {"PointSet", "Polypoint2D"})) {
        figure.kind = Figure::Kind::Points;
        figure.mesh = pointsOf(geometry);
    } else if (type.starts_with("Nurbs") || type.starts_with("Geo")) {
        geometry.warn(std::string(type) + " nodes are not drawn");
    } else {
        figure.mesh = meshOf(geometry);
    }
    return figure;
}

} // namespace

std::shared_ptr<Figure> makeFigure(Node& geometry, Dependencies& dependencies, Glyphs& glyphs)
{
    dependencies.watch(geometry);
    for (const std::string_view field : {"coord", "color", "normal", "texCoord", "fontStyle"}) {
        dependencies.watchChild(geometry, field);
    }

    auto figure = std::make_shared<Figure>();
    try {
        *figure = verticesOf(geometry, glyphs);
    } catch (const Error& error) {
        geometry.warn(geometry.label() + " is not drawn: " + error.what());
    }

    for (const auto& [x, y, z] : figure->mesh.positions) {
        figure->bounds.extend(Vector3(x, y, z));
    }
    figure->hasTranslucentColors =
        std::ranges::any_of(figure->mesh.colors, [](const auto& color) { return color[3] < 1; });
    if (const Node* mapping = childIn(geometry, "texCoord");
        mapping != nullptr && standardTypeOf(*mapping) == "TextureCoordinateGenerator") {
        figure->isSphereMapped = !mapping->get<std::string>("mode").starts_with("COORD");
    }
    return figure->bounds.sizes().allFinite() && !figure->bounds.isEmpty() ? figure : nullptr;
}

} // namespace scenesound::core::view
