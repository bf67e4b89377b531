#include "apps/viewer/scene/line_sets.h"

#include "apps/viewer/scene/fields.h"
#include "nodes/shape/vertex_attributes.h"

#include <numbers>

namespace scenesound::core::view {

namespace {

using Positions = std::vector<std::array<float, 3>>;

template <typename Number>
void addPositions(const std::vector<Number>* numbers, std::size_t width, Positions& positions)
{
    for (std::size_t first = 0; numbers != nullptr && first + width <= numbers->size();
         first += width) {
        std::array<float, 3>& position = positions.emplace_back();
        for (std::size_t axis = 0; axis < width; ++axis) {
            position[axis] =
                static_cast<float>(std::clamp<double>((*numbers)[first + axis], -1e30, 1e30));
        }
    }
}

Positions positionsOnArc(const Node& geometry)
{
    constexpr int pieces = 64;
    constexpr float turn = 2 * std::numbers::pi_v<float>;

    const bool isArc = standardTypeOf(geometry) == "Arc2D";
    const float start = isArc ? numberIn(geometry, "startAngle") : 0;
    const float difference = isArc ? std::fmod(numberIn(geometry, "endAngle") - start, turn) : 0;
    const float sweep = difference > 0 ? difference : difference + turn;
    const float radius = numberIn(geometry, "radius");

    Positions positions;
    for (int piece = 0; piece <= pieces; ++piece) {
        const float angle = start + sweep * static_cast<float>(piece) / pieces;
        positions.push_back({radius * std::cos(angle), radius * std::sin(angle), 0});
    }
    return positions;
}

Positions positionsOf(const Node& geometry)
{
    if (geometry.type().find("radius")) {
        return positionsOnArc(geometry);
    }
    Positions positions;
    if (const Node* coordinates = childIn(geometry, "coord")) {
        addPositions(coordinates->find<Floats>("point"), 3, positions);
        addPositions(coordinates->find<Doubles>("point"), 3, positions);
    }
    addPositions(geometry.find<Floats>("lineSegments"), 2, positions);
    addPositions(geometry.find<Floats>("point"), 2, positions);
    return positions;
}

/// As `coordIndex` has them: a negative one ends a polyline.
Integers polylinesOf(const Node& geometry, std::size_t pointCount)
{
    if (const auto* indices = geometry.find<Integers>("coordIndex")) {
        return *indices;
    }

    return runsOfIndices(geometry.find<Integers>("vertexCount"), pointCount);
}

/// Collects the vertices of a node by their places.
class VertexCollector {
public:
    explicit VertexCollector(const Node& geometry)
        : positions_(positionsOf(geometry)), attributes_(geometry),
          hasColors_(childIn(geometry, "color") != nullptr)
    {
    }

    [[nodiscard]] std::size_t pointCount() const { return positions_.size(); }

    void add(const VertexAttributes::Place& place)
    {
        mesh.positions.push_back(positions_[place.point]);
        if (hasColors_) {
            const Color color = attributes_.cornerAt(place).color.value_or(Color::Ones());
            mesh.colors.push_back({color[0], color[1], color[2], color[3]});
        }
    }

    Mesh mesh;

private:
    Positions positions_;
    VertexAttributes attributes_;
    bool hasColors_;
};

} // namespace

Mesh linesOf(const Node& geometry)
{
    VertexCollector vertices(geometry);
    const Integers indices = polylinesOf(geometry, vertices.pointCount());

    std::size_t polyline = 0;
    for (std::size_t entry = 1; entry < indices.size(); ++entry) {
        const auto from = static_cast<std::size_t>(indices[entry - 1]);
        const auto to = static_cast<std::size_t>(indices[entry]);
        if (std::max(from, to) < vertices.pointCount()) {
            vertices.add({from, polyline, entry - 1});
            vertices.add({to, polyline, entry});
        }
        polyline += indices[entry] < 0 ? 1U : 0U;
    }
    return std::move(vertices.mesh);
}

Mesh pointsOf(const Node& geometry)
{
    VertexCollector vertices(geometry);
    for (std::size_t point = 0; point < vertices.pointCount(); ++point) {
        vertices.add({point, point});
    }
    return std::move(vertices.mesh);
}

} // namespace scenesound::core::view
