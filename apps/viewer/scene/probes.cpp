#include "apps/viewer/scene/probes.h"

#include <unsupported/Eigen/BVH>

#include <numeric>

namespace scenesound::core::view {

namespace {

using Corners = std::array<Vector3, 3>;

Vector3 widened(const std::array<float, 3>& vector)
{
    return {vector[0], vector[1], vector[2]};
}

Corners cornersOf(const Mesh& mesh, std::size_t triangle)
{
    const auto& [first, second, third] = mesh.triangles[triangle];
    return {widened(mesh.positions[first]), widened(mesh.positions[second]),
            widened(mesh.positions[third])};
}

} // namespace

/// A hierarchy of boxes over a mesh's triangles.
class TriangleTree {
public:
    static const TriangleTree& of(const Figure& figure)
    {
        if (!figure.tree) {
            figure.tree = std::make_shared<TriangleTree>(figure.mesh);
        }
        return *figure.tree;
    }

    explicit TriangleTree(const Mesh& mesh)
    {
        std::vector<std::size_t> triangles(mesh.triangles.size());
        std::iota(triangles.begin(), triangles.end(), 0);
        std::vector<Box3> boxes;
        for (const std::size_t triangle : triangles) {
            const auto [first, second, third] = cornersOf(mesh, triangle);
            boxes.push_back(Box3(first).extend(second).extend(third));
        }
        tree_.init(triangles.begin(), triangles.end(), boxes.begin(), boxes.end());
    }

    /// Visits the triangles in all the boxes that pass the test.
    void search(std::function<bool(const Box3&)> test, std::function<void(std::size_t)> visit) const
    {
        struct Search {
            [[nodiscard]] bool intersectObject(std::size_t triangle) const
            {
                visit(triangle);
                return false;
            }

            std::function<bool(const Box3&)> intersectVolume;
            std::function<void(std::size_t)> visit;
        };

        Search search{std::move(test), std::move(visit)};
        Eigen::BVIntersect(tree_, search);
    }

private:
    Eigen::KdBVH<double, 3, std::size_t> tree_;
};

namespace {

/// The direction may have any length, and `farthest` counts in that.
bool crosses(const Sightline& ray, const Box3& box, double farthest)
{
    constexpr double tolerance = 1 + 1e-9;
    double nearest = 0;
    for (Eigen::Index axis = 0; axis < 3; ++axis) {
        const double low = box.min()[axis] - ray.origin()[axis];
        const double high = box.max()[axis] - ray.origin()[axis];
        if (const double slope = ray.direction()[axis]; slope != 0) {
            nearest = std::max(nearest, std::min(low / slope, high / slope));
            farthest = std::min(farthest, std::max(low / slope, high / slope));
        } else if (low > 0 || high < 0) {
            return false;
        }
    }
    return nearest <= farthest * tolerance;
}

/// An invisible wall has no front that its author could have checked.
bool isOneSided(const PlacedShape& shape)
{
    return shape.figure->mesh.isSolid && shape.isVisible && shape.look->opacity > 0;
}

/// By Möller and Trumbore, "Fast, minimum storage ray-triangle intersection", 1997.
void meetTriangle(const Sightline& ray, std::size_t triangle, const PlacedShape& shape, Hit& best)
{
    constexpr double tolerance = 1e-9;

    const Mesh& mesh = shape.figure->mesh;
    const auto [first, second, third] = cornersOf(mesh, triangle);
    const Vector3 across = ray.direction().cross(third - first);
    const double determinant = (second - first).dot(across);
    const Vector3 offset = ray.origin() - first;
    const Vector3 along = offset.cross(second - first);

    const double u = offset.dot(across) / determinant;
    const double v = ray.direction().dot(along) / determinant;
    const Vector3 weights(1 - u - v, u, v);
    const double distance = (third - first).dot(along) / determinant;
    if (!(distance >= 0 && distance < best.distance && weights.minCoeff() >= -tolerance) ||
        (determinant < 0 && isOneSided(shape))) {
        return;
    }

    best = {&shape,
            distance,
            {Vector3::Zero(), Vector3::Zero(), Vector2::Zero()},
            std::copysign(1.0, determinant) * (second - first).cross(third - first)};
    for (std::size_t corner = 0; corner < 3; ++corner) {
        const std::uint32_t vertex = mesh.triangles[triangle][corner];
        const double weight = weights[static_cast<Eigen::Index>(corner)];
        const auto& [s, t] = mesh.textureCoordinates[vertex];
        best.point.normal += std::copysign(weight, determinant) * widened(mesh.normals[vertex]);
        best.point.textureCoordinates += weight * Vector2(s, t);
    }
}

void meetLettering(const Sightline& ray, const PlacedShape& shape, Hit& best)
{
    const double distance = -ray.origin().z() / ray.direction().z();
    if (distance >= 0 && distance < best.distance && crosses(ray, shape.figure->bounds, never)) {
        best = {
            &shape, distance, {.normal = std::copysign(1.0, ray.origin().z()) * Vector3::UnitZ()}};
    }
}

Vector3 nearestOnSegment(const Vector3& from, const Vector3& to, const Vector3& point)
{
    const double share = (point - from).dot(to - from) / (to - from).squaredNorm();
    return from + (share > 0 ? std::min(share, 1.0) : 0) * (to - from);
}

Vector3 nearestOnTriangle(const Corners& corners, const Vector3& normal, const Vector3& point)
{
    Vector3 nearest = corners[0];
    bool isAbove = normal.squaredNorm() > 0;
    for (std::size_t edge = 0; edge < 3; ++edge) {
        const Vector3& from = corners[edge];
        const Vector3& to = corners[(edge + 1) % 3];
        isAbove = isAbove && (to - from).cross(point - from).dot(normal) >= 0;
        if (const Vector3 onEdge = nearestOnSegment(from, to, point);
            (onEdge - point).squaredNorm() < (nearest - point).squaredNorm()) {
            nearest = onEdge;
        }
    }
    return isAbove ? point - normal * normal.dot(point - corners[0]) : nearest;
}

} // namespace

std::optional<Hit> castRay(const DisplayList& list, const Sightline& ray, Targets targets,
                           double farthest)
{
    Hit best{nullptr, farthest, {}};
    for (const PlacedShape& shape : list.shapes()) {
        const bool counts = targets == Targets::Visible ? shape.isVisible : shape.isObstacle;
        if (!counts || !shape.figure->hasFaces() || !crosses(ray, shape.bounds, best.distance)) {
            continue;
        }

        // Its direction keeps the length that makes distances those of the world.
        const Affine toLocal = shape.toWorld.inverse();
        const Sightline local(toLocal * ray.origin(), toLocal.linear() * ray.direction());
        if (!toLocal.matrix().allFinite()) {
            continue;
        }
        if (shape.figure->kind == Figure::Kind::Lettering) {
            meetLettering(local, shape, best);
        } else {
            TriangleTree::of(*shape.figure)
                .search([&](const Box3& box) { return crosses(local, box, best.distance); },
                        [&](std::size_t triangle) { meetTriangle(local, triangle, shape, best); });
        }
    }
    if (best.shape == nullptr) {
        return std::nullopt;
    }

    best.point.position = ray.pointAt(best.distance);
    const Matrix3 normalToWorld = best.shape->toWorld.linear().inverse().transpose();
    best.point.normal = (normalToWorld * best.point.normal).normalized();
    best.faceNormal = (normalToWorld * best.faceNormal).normalized();
    return best;
}

std::vector<Contact> contactsOf(const DisplayList& list, const Vector3& centre, double radius)
{
    std::vector<Contact> contacts;
    for (const PlacedShape& shape : list.shapes()) {
        if (!shape.isObstacle || shape.bounds.exteriorDistance(centre) > radius) {
            continue;
        }

        const Affine toLocal = shape.toWorld.inverse();
        const Vector3 reach = toLocal.linear().rowwise().norm() * radius;
        const Box3 ball(toLocal * centre - reach, toLocal * centre + reach);
        const double handedness = std::copysign(1.0, shape.toWorld.linear().determinant());

        const auto touch = [&](std::size_t triangle) {
            Corners corners = cornersOf(shape.figure->mesh, triangle);
            for (Vector3& corner : corners) {
                corner = shape.toWorld * corner;
            }
            const Vector3 normal =
                (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
            const Vector3 point = nearestOnTriangle(corners, normal, centre);
            if ((point - centre).norm() < radius &&
                (handedness * normal.dot(centre - point) >= 0 || !isOneSided(shape))) {
                contacts.push_back({&shape, point});
            }
        };
        TriangleTree::of(*shape.figure)
            .search([&](const Box3& box) { return box.intersects(ball); }, touch);
    }
    return contacts;
}

} // namespace scenesound::core::view
