#include "nodes/shape/polygons.h"

#include "nodes/shape/triangulation.h"

#include <Eigen/Geometry>

#include <algorithm>
#include <numeric>

namespace scenesound::core {

namespace {

/// Round a point with more faces than this, each takes no others into account. That would take
/// long.
constexpr std::size_t mostSmoothedFaces = 1000;

template <int Size>
std::array<float, static_cast<std::size_t>(Size)>
toArray(const Eigen::Matrix<float, Size, 1>& vector)
{
    std::array<float, static_cast<std::size_t>(Size)> result{};
    std::ranges::copy(vector, result.begin());
    return result;
}

Eigen::Vector3f unitOr(const Eigen::Vector3f& vector, const Eigen::Vector3f& fallback)
{
    return std::isnormal(vector.squaredNorm()) ? vector.normalized() : fallback;
}

} // namespace

void Polygons::addFace(std::span<const Corner> corners)
{
    const auto isThere = [this](const Corner& corner) {
        return corner.point < points.size() && points[corner.point].allFinite();
    };
    if (corners.size() >= 3 && std::ranges::all_of(corners, isThere)) {
        corners_.insert(corners_.end(), corners.begin(), corners.end());
        faceStarts_.push_back(corners_.size());
    }
}

Mesh Polygons::toMesh() const
{
    Mesh mesh;
    mesh.isSolid = isSolid;

    const bool hasColors = std::ranges::any_of(
        corners_, [](const Corner& corner) { return corner.color.has_value(); });
    for (const Corner& corner : corners_) {
        mesh.positions.push_back(toArray(points[corner.point]));
        if (hasColors) {
            mesh.colors.push_back(toArray(corner.color.value_or(Eigen::Vector4f::Ones())));
        }
    }

    const std::vector<Eigen::Vector3f> normals = faceNormals();
    addNormals(normals, mesh);
    addTextureCoordinates(mesh);

    std::vector<Eigen::Vector3d> outline;
    for (std::size_t index = 0; index < normals.size(); ++index) {
        outline.clear();
        for (const Corner& corner : face(index)) {
            outline.emplace_back(points[corner.point].cast<double>());
        }
        for (Triangle triangle : triangulate(outline)) {
            for (std::uint32_t& vertex : triangle) {
                vertex += static_cast<std::uint32_t>(faceStarts_[index]);
            }
            if (!isAnticlockwise) {
                std::swap(triangle[1], triangle[2]);
            }
            mesh.triangles.push_back(triangle);
        }
    }
    return mesh;
}

std::span<const Corner> Polygons::face(std::size_t index) const
{
    return std::span(corners_).subspan(faceStarts_[index],
                                       faceStarts_[index + 1] - faceStarts_[index]);
}

/// Of length 1, or 0 for a face without area.
std::vector<Eigen::Vector3f> Polygons::faceNormals() const
{
    std::vector<Eigen::Vector3f> normals;
    std::vector<Eigen::Vector3d> outline;
    for (std::size_t index = 0; index + 1 < faceStarts_.size(); ++index) {
        outline.clear();
        for (const Corner& corner : face(index)) {
            outline.emplace_back(points[corner.point].cast<double>());
        }
        normals.emplace_back((normalOf(outline) * (isAnticlockwise ? 1 : -1)).cast<float>());
    }
    return normals;
}

void Polygons::addNormals(const std::vector<Eigen::Vector3f>& faceNormals, Mesh& mesh) const
{
    std::vector<std::vector<std::size_t>> facesAt(creaseAngle > 0 ? points.size() : 0);
    for (std::size_t index = 0; index < faceNormals.size() && creaseAngle > 0; ++index) {
        for (const Corner& corner : face(index)) {
            if (auto& faces = facesAt[corner.point]; faces.empty() || faces.back() != index) {
                faces.push_back(index);
            }
        }
    }

    const float leastCosine = std::cos(std::min(creaseAngle, 3.1416F));
    const auto smoothed = [&](const Eigen::Vector3f& own, std::size_t point) {
        Eigen::Vector3f sum = Eigen::Vector3f::Zero();
        if (creaseAngle > 0 && facesAt[point].size() <= mostSmoothedFaces) {
            for (const std::size_t other : facesAt[point]) {
                sum +=
                    faceNormals[other] * (own.dot(faceNormals[other]) >= leastCosine ? 1.0F : 0.0F);
            }
        }
        return sum;
    };

    for (std::size_t index = 0; index < faceNormals.size(); ++index) {
        const Eigen::Vector3f own = unitOr(faceNormals[index], Eigen::Vector3f::UnitZ());
        for (const Corner& corner : face(index)) {
            mesh.normals.push_back(
                toArray(unitOr(corner.normal ? *corner.normal : smoothed(own, corner.point), own)));
        }
    }
}

/// By default S runs from 0 to 1 along the longest side of the bounding box, and T at the same
/// scale along the second longest (X3D 13.3.6).
void Polygons::addTextureCoordinates(Mesh& mesh) const
{
    Eigen::AlignedBox3f box;
    for (const Corner& corner : corners_) {
        box.extend(points[corner.point]);
    }
    std::array<Eigen::Index, 3> axes{0, 1, 2};
    std::ranges::stable_sort(axes, std::greater(),
                             [&box](Eigen::Index axis) { return box.sizes()[axis]; });
    const float longest = std::max(box.sizes()[axes[0]], std::numeric_limits<float>::min());

    for (const Corner& corner : corners_) {
        const Eigen::Vector3f share = (points[corner.point] - box.min()) / longest;
        mesh.textureCoordinates.push_back(toArray(
            corner.textureCoordinates.value_or(Eigen::Vector2f(share[axes[0]], share[axes[1]]))));
    }
}

} // namespace scenesound::core
