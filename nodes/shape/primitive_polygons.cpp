#include "nodes/shape/primitive_polygons.h"

#include "nodes/geometry.h"

#include <numbers>

namespace scenesound::core {

namespace {

using Eigen::Vector2f;
using Eigen::Vector3f;

/// Round a whole circle. A polygon of so many sides lacks 0.16 per cent of its area.
constexpr int circleSteps = 64;

constexpr float wholeTurn = 2 * std::numbers::pi_v<float>;

float shareOf(int step, int steps)
{
    return static_cast<float>(step) / static_cast<float>(steps);
}

float sizeOf(const Node& node, std::string_view field)
{
    return static_cast<float>(std::abs(node.get<double>(field)));
}

Corner addPoint(Polygons& polygons, const Vector3f& position, const Vector3f& normal,
                const Vector2f& texture)
{
    polygons.points.push_back(position);
    return {polygons.points.size() - 1, normal, texture};
}

/// It faces the side from which `right` and `up` are that. Each is half an edge.
void addRectangle(Polygons& polygons, const Vector3f& centre, const Vector3f& right,
                  const Vector3f& up)
{
    const auto corner = [&](float s, float t) {
        return addPoint(polygons, centre + (2 * s - 1) * right + (2 * t - 1) * up, right.cross(up),
                        {s, t});
    };
    polygons.addFace({corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)});
}

/// The part of an ellipse from one angle to another, and back by way of its centre if asked.
void addSector(Polygons& polygons, const Vector3f& centre, const Vector3f& right,
               const Vector3f& up, float start = 0, float sweep = wholeTurn,
               bool reachesCentre = false)
{
    std::vector<Corner> corners;
    const auto add = [&](const Vector2f& place) {
        corners.push_back(addPoint(polygons, centre + place.x() * right + place.y() * up,
                                   right.cross(up), (place + Vector2f::Ones()) / 2));
    };
    if (reachesCentre) {
        add({0, 0});
    }
    for (int step = 0; step < circleSteps + (sweep < wholeTurn ? 1 : 0); ++step) {
        const float angle = start + sweep * shareOf(step, circleSteps);
        add({std::cos(angle), std::sin(angle)});
    }
    polygons.addFace(corners);
}

/// A circle round the Y axis. Both vectors are a distance from that axis and a height.
struct Rim {
    Vector2f place;
    Vector2f normal;
    float t;
};

/// The texture starts at the back and runs anticlockwise, as seen from above (X3D 13.3).
void addBand(Polygons& polygons, const Rim& lower, const Rim& upper)
{
    const auto corner = [&](const Rim& rim, int step) {
        const float angle = wholeTurn * shareOf(step % circleSteps, circleSteps);
        const auto turned = [angle](const Vector2f& flat) {
            return Vector3f(-flat.x() * std::sin(angle), flat.y(), -flat.x() * std::cos(angle));
        };
        return addPoint(polygons, turned(rim.place), turned(rim.normal),
                        {shareOf(step, circleSteps), rim.t});
    };
    for (int step = 0; step < circleSteps; ++step) {
        polygons.addFace({corner(lower, step), corner(lower, step + 1), corner(upper, step + 1),
                          corner(upper, step)});
    }
}

void addBox(Polygons& polygons, const Vector3f& half)
{
    const Vector3f x(half.x(), 0, 0);
    const Vector3f y(0, half.y(), 0);
    const Vector3f z(0, 0, half.z());
    addRectangle(polygons, z, x, y);
    addRectangle(polygons, -z, -x, y);
    addRectangle(polygons, x, -z, y);
    addRectangle(polygons, -x, z, y);
    addRectangle(polygons, y, x, -z);
    addRectangle(polygons, -y, x, z);
}

void addSphere(Polygons& polygons, float radius)
{
    constexpr int bands = circleSteps / 2;
    const auto rim = [radius](int band) {
        const float angle = wholeTurn / 2 * shareOf(band, bands);
        const Vector2f normal(band % bands == 0 ? 0 : std::sin(angle), -std::cos(angle));
        return Rim{radius * normal, normal, shareOf(band, bands)};
    };
    for (int band = 0; band < bands; ++band) {
        addBand(polygons, rim(band), rim(band + 1));
    }
}

void addConeOrCylinder(Polygons& polygons, const Node& node, float bottomRadius, float topRadius)
{
    const float top = sizeOf(node, "height") / 2;
    if (node.get<bool>("side")) {
        const Vector2f normal(2 * top, bottomRadius - topRadius);
        addBand(polygons, {{bottomRadius, -top}, normal, 0}, {{topRadius, top}, normal, 1});
    }
    if (node.get<bool>("bottom")) {
        addSector(polygons, {0, -top, 0}, {bottomRadius, 0, 0}, {0, 0, bottomRadius});
    }
    if (topRadius > 0 && node.get<bool>("top")) {
        addSector(polygons, {0, top, 0}, {topRadius, 0, 0}, {0, 0, -topRadius});
    }
}

void addDisk(Polygons& polygons, float inner, float outer)
{
    const auto corner = [&](float radius, int step) {
        const float angle = wholeTurn * shareOf(step % circleSteps, circleSteps);
        const Vector2f place = radius * Vector2f(std::cos(angle), std::sin(angle));
        return addPoint(polygons, {place.x(), place.y(), 0}, Vector3f::UnitZ(),
                        (place / outer + Vector2f::Ones()) / 2);
    };
    for (int step = 0; step < circleSteps && inner < outer; ++step) {
        polygons.addFace({corner(inner, step), corner(outer, step), corner(outer, step + 1),
                          corner(inner, step + 1)});
    }
}

void addClosedArc(Polygons& polygons, const Node& node)
{
    const auto start = static_cast<float>(node.get<double>("startAngle"));
    float sweep = std::fmod(static_cast<float>(node.get<double>("endAngle")) - start, wholeTurn);
    sweep += sweep <= 0 ? wholeTurn : 0;

    const float radius = sizeOf(node, "radius");
    addSector(polygons, {0, 0, 0}, {radius, 0, 0}, {0, radius, 0}, start, sweep,
              sweep < wholeTurn && node.get<std::string>("closureType") != "CHORD");
}

/// They face +Z, whichever way they turn.
void addFlatTriangles(Polygons& polygons, const Floats& vertices)
{
    for (std::size_t first = 0; first + 1 < vertices.size(); first += 2) {
        polygons.points.emplace_back(vertices[first], vertices[first + 1], 0);
    }
    const std::vector<Vector3f>& points = polygons.points;
    for (std::size_t first = 0; first + 2 < points.size(); first += 3) {
        const bool isTurned =
            (points[first + 1] - points[first]).cross(points[first + 2] - points[first]).z() < 0;
        polygons.addFace({{first}, {first + (isTurned ? 2 : 1)}, {first + (isTurned ? 1 : 2)}});
    }
}

} // namespace

std::optional<Polygons> primitivePolygons(const Node& geometry)
{
    const auto halfSize = [&geometry] {
        return Vector3f(toVector(geometry.get<Tuple>("size")).cwiseAbs().cast<float>() / 2);
    };

    Polygons polygons;
    const std::string_view type = geometry.type().name();
    if (type == "Box") {
        addBox(polygons, halfSize());
    } else if (type == "Sphere") {
        addSphere(polygons, sizeOf(geometry, "radius"));
    } else if (type == "Cone") {
        addConeOrCylinder(polygons, geometry, sizeOf(geometry, "bottomRadius"), 0);
    } else if (type == "Cylinder") {
        addConeOrCylinder(polygons, geometry, sizeOf(geometry, "radius"),
                          sizeOf(geometry, "radius"));
    } else if (type == "Rectangle2D") {
        addRectangle(polygons, {0, 0, 0}, {halfSize().x(), 0, 0}, {0, halfSize().y(), 0});
    } else if (type == "Disk2D") {
        addDisk(polygons, sizeOf(geometry, "innerRadius"), sizeOf(geometry, "outerRadius"));
    } else if (type == "ArcClose2D") {
        addClosedArc(polygons, geometry);
    } else if (type == "TriangleSet2D") {
        addFlatTriangles(polygons, geometry.get<Floats>("vertices"));
    } else {
        return std::nullopt;
    }
    return polygons;
}

} // namespace scenesound::core
