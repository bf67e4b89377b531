#include "nodes/shape/swept_polygons.h"

#include "nodes/shape/extrusion.h"
#include "nodes/shape/vertex_attributes.h"
#include "scenegraph/scene.h"

namespace scenesound::core {

namespace {

/// X3D 13.3.4.
Polygons gridPolygons(const Node& grid)
{
    const auto& heights = grid.get<Floats>("height");
    const auto columns =
        static_cast<std::size_t>(std::max(grid.get<std::int32_t>("xDimension"), 1));
    const std::size_t rows =
        std::min(static_cast<std::size_t>(std::max(grid.get<std::int32_t>("zDimension"), 0)),
                 heights.size() / columns);
    const Eigen::Vector2f spacing =
        Eigen::Vector2d(grid.get<double>("xSpacing"), grid.get<double>("zSpacing")).cast<float>();

    Polygons polygons;
    const auto placeOf = [columns](std::size_t point) {
        const std::size_t row = point / columns;
        return Eigen::Vector2f(static_cast<float>(point % columns), static_cast<float>(row));
    };
    for (std::size_t point = 0; point < rows * columns; ++point) {
        const Eigen::Vector2f place = placeOf(point).cwiseProduct(spacing);
        polygons.points.emplace_back(place.x(), heights[point], place.y());
    }

    const VertexAttributes attributes(grid);
    std::size_t face = 0;
    const auto cornerAt = [&](std::size_t point) {
        Corner corner = attributes.cornerAt({point, face});
        if (!corner.textureCoordinates) {
            corner.textureCoordinates = placeOf(point).cwiseQuotient(placeOf(rows * columns - 1));
        }
        return corner;
    };
    for (std::size_t point = 0; point + columns < rows * columns; ++point) {
        if (point % columns + 1 < columns) {
            polygons.addFace({cornerAt(point), cornerAt(point + columns),
                              cornerAt(point + columns + 1), cornerAt(point + 1)});
            ++face;
        }
    }
    return polygons;
}

/// For each point of a path, its share of the way along.
std::vector<float> sharesAlong(const std::vector<Vector3>& path)
{
    std::vector<double> lengths(path.size());
    for (std::size_t index = 1; index < path.size(); ++index) {
        lengths[index] = lengths[index - 1] + (path[index] - path[index - 1]).norm();
    }
    std::vector<float> shares(path.size());
    std::ranges::transform(lengths, shares.begin(), [&](double length) {
        return length > 0 ? static_cast<float>(length / lengths.back()) : 0;
    });
    return shares;
}

void addCap(Polygons& polygons, const std::vector<Vector3>& section, std::size_t firstPoint,
            bool isReversed)
{
    Box3 box;
    for (const Vector3& point : section) {
        box.extend(point);
    }

    std::vector<Corner> corners;
    for (std::size_t index = 0; index < section.size(); ++index) {
        const Eigen::Vector3f share =
            ((section[index] - box.min()) / std::max(box.sizes().maxCoeff(), 1e-30)).cast<float>();
        corners.push_back({.point = firstPoint + index,
                           .textureCoordinates = Eigen::Vector2f(share.x(), share.z())});
    }
    if (isReversed) {
        std::ranges::reverse(corners);
    }
    polygons.addFace(corners);
}

/// X3D 13.3.5.
Polygons extrusionPolygons(const Node& extrusion)
{
    const std::vector<Affine> frames = crossSectionFrames(extrusion);
    const auto& numbers = extrusion.get<Floats>("crossSection");
    std::vector<Vector3> section;
    for (std::size_t first = 0; first + 1 < numbers.size(); first += 2) {
        section.emplace_back(numbers[first], 0, numbers[first + 1]);
    }

    Polygons polygons;
    if (frames.size() < 2 || section.size() < 2) {
        return polygons;
    }
    checkNodes(extrusion.scene().limits(), frames.size() * section.size(), extrusion.location());

    std::vector<Vector3> spine;
    for (const Affine& frame : frames) {
        spine.emplace_back(frame.translation());
        for (const Vector3& point : section) {
            polygons.points.emplace_back((frame * point).cast<float>());
        }
    }

    // Where either curve is closed, its two ends are one point, so that the seam can be smooth.
    const std::size_t ownPoints = section.size() - (section.front() == section.back() ? 1 : 0);
    const std::size_t ownFrames = frames.size() - (frames.front().isApprox(frames.back()) ? 1 : 0);
    const std::vector<float> across = sharesAlong(section);
    const std::vector<float> along = sharesAlong(spine);
    const auto cornerAt = [&](std::size_t frame, std::size_t point) {
        return Corner{.point = frame % ownFrames * section.size() + point % ownPoints,
                      .textureCoordinates = Eigen::Vector2f(across[point], along[frame])};
    };
    for (std::size_t frame = 0; frame + 1 < frames.size(); ++frame) {
        for (std::size_t point = 0; point + 1 < section.size(); ++point) {
            polygons.addFace({cornerAt(frame, point), cornerAt(frame, point + 1),
                              cornerAt(frame + 1, point + 1), cornerAt(frame + 1, point)});
        }
    }

    const std::size_t lastRing = (frames.size() - 1) * section.size();
    section.resize(ownPoints);
    if (extrusion.get<bool>("beginCap")) {
        addCap(polygons, section, 0, true);
    }
    if (extrusion.get<bool>("endCap")) {
        addCap(polygons, section, lastRing, false);
    }
    return polygons;
}

} // namespace

std::optional<Polygons> sweptPolygons(const Node& geometry)
{
    if (geometry.type().name() == "ElevationGrid") {
        return gridPolygons(geometry);
    }
    if (geometry.type().name() == "Extrusion") {
        return extrusionPolygons(geometry);
    }
    return std::nullopt;
}

} // namespace scenesound::core
