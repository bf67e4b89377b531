#include "renderer/spatial/sphere_mesh.h"

#include "renderer/layout/speaker_array.h"
#include "scenegraph/diagnostics.h"

#include <Eigen/Geometry>
#include <libqhull_r/libqhull_r.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numbers>

namespace scenesound::core {
namespace {

constexpr std::size_t cellsAcross = 16;

std::size_t cellOf(const Eigen::Vector3f& direction) noexcept
{
    std::size_t cell = 0;
    for (const float component : direction) {
        const float share = std::fmax(std::fmin((component + 1) / 2, 0.999F), 0.0F);
        cell = cell * cellsAcross + static_cast<std::size_t>(share * cellsAcross);
    }
    return cell;
}

Eigen::Vector3f middleOfCell(std::size_t cell)
{
    Eigen::Vector3f middle;
    for (int axis = 2; axis >= 0; --axis, cell /= cellsAcross) {
        middle[axis] = (2 * static_cast<float>(cell % cellsAcross) + 1) / cellsAcross - 1;
    }
    return middle;
}

struct QhullDeleter {
    void operator()(qhT* state) const
    {
        int blocksLeft = 0;
        int bytesLeft = 0;
        qh_freeqhull(state, 0);
        qh_memfreeshort(state, &blocksLeft, &bytesLeft);
        delete state;
    }
};

Face cornersOf(qhT& state, const facetT& facet, const Directions& directions)
{
    Face face;
    for (const setelemT* element = facet.vertices->e; element->p != nullptr; ++element) {
        pointT* point = static_cast<vertexT*>(element->p)->point;
        face.push_back(static_cast<std::size_t>(qh_pointid(&state, point)));
    }

    const Eigen::Vector3d normal(facet.normal);
    const Eigen::Vector3d across = normal.unitOrthogonal();
    const Eigen::Vector3d along = normal.cross(across);
    std::ranges::sort(face, {}, [&](std::size_t corner) {
        return std::atan2(directions[corner].dot(along), directions[corner].dot(across));
    });
    return face;
}

} // namespace

Directions evenDirections(double spacing)
{
    Directions directions;
    const long ringsAbove = std::lround(90 / spacing);
    for (long ring = -ringsAbove; ring <= ringsAbove; ++ring) {
        const double elevation = 90 * static_cast<double>(ring) / static_cast<double>(ringsAbove);
        const double quarter = 90 * std::cos(elevation * std::numbers::pi / 180);
        const long count = std::max(4 * std::lround(quarter / spacing), 1L);
        for (long point = 0; point < count; ++point) {
            const double azimuth = 360 * static_cast<double>(point) / static_cast<double>(count);
            directions.push_back(directionOf(azimuth, elevation));
        }
    }
    return directions;
}

std::vector<Face> convexHull(const Directions& directions)
{
    std::vector<double> coordinates;
    for (const Eigen::Vector3d& direction : directions) {
        coordinates.insert(coordinates.end(), direction.begin(), direction.end());
    }

    // Faces are merged if they bend by no more than the rounding of a file's numbers.
    std::string options = "qhull Pp C-1e-9";
    const std::unique_ptr<qhT, QhullDeleter> state(new qhT);
    qh_zero(state.get(), stderr);
    if (qh_new_qhull(state.get(), 3, static_cast<int>(directions.size()), coordinates.data(), 0,
                     options.data(), nullptr, stderr) != 0) {
        throw Error("the directions cannot be joined into triangles");
    }

    std::vector<Face> faces;
    for (const facetT* facet = state->facet_list; facet->next != nullptr; facet = facet->next) {
        faces.push_back(cornersOf(*state, *facet, directions));
    }
    return faces;
}

SphereMesh::SphereMesh(const Directions& corners, const std::vector<Face>& faces)
    : starts_(cellsAcross * cellsAcross * cellsAcross)
{
    for (const Face& face : faces) {
        for (std::size_t last = 2; last < face.size(); ++last) {
            Eigen::Matrix3d base;
            base << corners[face[0]], corners[face[last - 1]], corners[face[last]];
            triangles_.push_back(
                {base.inverse().cast<float>(),
                 {static_cast<std::uint32_t>(face[0]), static_cast<std::uint32_t>(face[last - 1]),
                  static_cast<std::uint32_t>(face[last])},
                 {}});
        }
    }
    linkNeighbours();

    std::uint32_t start = 0;
    for (std::size_t cell = 0; cell < starts_.size(); ++cell) {
        start = walk(start, middleOfCell(cell).normalized());
        starts_[cell] = start;
    }
}

SphereMesh::Blend SphereMesh::locate(const Eigen::Vector3f& direction) const noexcept
{
    const Triangle& triangle = triangles_[walk(starts_[cellOf(direction)], direction)];
    return {triangle.corners, (triangle.toWeights * direction).cwiseMax(0)};
}

/// All faces run the same way round, so the two sides of an edge run it in opposite directions.
void SphereMesh::linkNeighbours()
{
    using Edge = std::pair<std::uint32_t, std::uint32_t>;
    const auto edgeOpposite = [](const Triangle& triangle, std::size_t corner) {
        return Edge{triangle.corners.at((corner + 1) % 3), triangle.corners.at((corner + 2) % 3)};
    };

    std::map<Edge, std::uint32_t> owners;
    for (std::uint32_t index = 0; index < triangles_.size(); ++index) {
        for (std::size_t corner = 0; corner < 3; ++corner) {
            owners[edgeOpposite(triangles_[index], corner)] = index;
        }
    }
    for (Triangle& triangle : triangles_) {
        for (std::size_t corner = 0; corner < 3; ++corner) {
            const Edge edge = edgeOpposite(triangle, corner);
            triangle.neighbours.at(corner) = owners[{edge.second, edge.first}];
        }
    }
}

/// Crosses the edge that the direction lies farthest beyond, until there is none.
std::uint32_t SphereMesh::walk(std::uint32_t start, const Eigen::Vector3f& direction) const noexcept
{
    constexpr float rounding = 1e-5F;
    std::uint32_t here = start;
    for (std::size_t step = 0; step < std::min<std::size_t>(triangles_.size(), 256); ++step) {
        std::size_t corner = 0;
        if ((triangles_[here].toWeights * direction).eval().minCoeff(&corner) >= -rounding) {
            return here;
        }
        here = triangles_[here].neighbours[corner];
    }

    // Among thin triangles, rounding can lead a walk round in a circle.
    const auto best = std::ranges::max_element(triangles_, {}, [&](const Triangle& triangle) {
        return (triangle.toWeights * direction).minCoeff();
    });
    return static_cast<std::uint32_t>(best - triangles_.begin());
}

} // namespace scenesound::core
