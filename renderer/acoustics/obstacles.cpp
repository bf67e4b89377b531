#include "renderer/acoustics/obstacles.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {

Obstacle::Obstacle(std::shared_ptr<const Hull> ownHull, const Affine& placement,
                   Material ownMaterial)
    : hull(std::move(ownHull)), toWorld(placement), toLocal(placement.inverse()),
      size(hull->bounds.sizes().cwiseProduct(placement.linear().colwise().norm().transpose())),
      material(std::move(ownMaterial))
{
}

bool Obstacle::isUsable() const
{
    return toLocal.matrix().norm() < farthestTraced && toWorld.matrix().norm() < farthestTraced &&
           size.norm() < farthestTraced;
}

bool Obstacle::isSmall() const
{
    constexpr double longestSide = 3;
    return size.maxCoeff() <= longestSide;
}

bool Obstacle::isPanel() const
{
    constexpr double leastWidth = 0.7;
    const double width = size.sum() - size.minCoeff() - size.maxCoeff();
    return width > leastWidth && size.minCoeff() < width / 5;
}

double Obstacle::largestFace() const
{
    return Vector3(size.x() * size.y(), size.y() * size.z(), size.z() * size.x()).norm();
}

bool Obstacle::isAbout(const Vector3& point, double margin) const
{
    const Vector3 nearest =
        (toLocal * point).cwiseMax(hull->bounds.min()).cwiseMin(hull->bounds.max());
    return (toWorld * nearest - point).norm() <= margin + rayToleranceAt(point);
}

/// One side may be open, as that of a house without a floor is.
bool Obstacle::surrounds(const Vector3& point, Faces faces) const
{
    if (!isAbout(point, 0)) {
        return false;
    }

    // They are a little askew, so as to meet no edge of a box.
    const Matrix3 axes =
        Matrix3::Identity() + 0.03 * Vector3(1, 2, 3) * Vector3(3, 1, 2).transpose() / 3;
    int openSides = 0;
    for (int side = 0; side < 6; ++side) {
        const Vector3 direction = (side % 2 == 0 ? 1.0 : -1.0) * axes.col(side / 2);
        const auto hit = hull->cast({toLocal * point, direction, 0, farthestTraced});
        const bool isClosed =
            hit && (faces == Faces::Any || hit->normal.cast<double>().dot(direction) > 0);
        openSides += isClosed ? 0 : 1;
    }
    return openSides <= 1;
}

Vector3 Hit::nearestEdge() const
{
    const std::array<Vector3, 3> corners = obstacle->hull->corners(triangle);
    Vector3 nearest = Vector3::UnitY();
    double least = never;
    for (std::size_t index = 0; index < corners.size(); ++index) {
        const Vector3 start = obstacle->toWorld * corners.at(index);
        const Vector3 along =
            (obstacle->toWorld * corners.at((index + 1) % 3) - start).normalized();
        if (const double offside = along.cross(point - start).squaredNorm(); offside < least) {
            least = offside;
            nearest = along;
        }
    }
    return nearest;
}

/// Rays are cast in single precision.
double rayToleranceAt(const Vector3& point)
{
    return 2e-4 + 1e-6 * point.lpNorm<Eigen::Infinity>();
}

Obstacles::Id Obstacles::add(Obstacle obstacle)
{
    if (freeIds_.empty()) {
        freeIds_.push_back(static_cast<Id>(obstacles_.size()));
        obstacles_.emplace_back();
    }
    const Id id = freeIds_.back();
    freeIds_.pop_back();

    // What comes after the load is likely to go again, unless it is a whole part of the world.
    constexpr std::size_t mostPassingShapes = 256;
    const bool isPassing = revision_ > 0 && ++additions_ <= mostPassingShapes;
    caster_->put(id, *obstacle.hull, obstacle.toWorld, isPassing);
    obstacles_[id] = std::move(obstacle);
    hasChanged_ = hasOtherMembers_ = true;
    return id;
}

void Obstacles::replace(Id id, Obstacle obstacle)
{
    Obstacle& present = *obstacles_[id];
    if (obstacle.hull != present.hull || obstacle.toWorld.matrix() != present.toWorld.matrix()) {
        caster_->put(id, *obstacle.hull, obstacle.toWorld, true);
    }
    present = std::move(obstacle);
    hasChanged_ = true;
}

void Obstacles::remove(Id id)
{
    caster_->remove(id);
    obstacles_[id].reset();
    freeIds_.push_back(id);
    hasChanged_ = hasOtherMembers_ = true;
}

void Obstacles::commit()
{
    if (std::exchange(hasChanged_, false)) {
        caster_->commit();
        findLandmarks();
        additions_ = 0;
        ++revision_;
    }
}

std::optional<Hit> Obstacles::cast(const RayStretch& ray) const
{
    ++rayCount_;
    const std::optional<TriangleHit> found = caster_->cast(ray);
    if (!found) {
        return std::nullopt;
    }

    const Obstacle& obstacle = *obstacles_[found->place];
    const Vector3 front =
        (obstacle.toLocal.linear().transpose() * found->normal.cast<double>()).normalized();
    const bool isBack = front.dot(ray.direction) > 0;
    const Vector3 point = ray.origin + found->distance * ray.direction;
    return Hit{point,        isBack ? -front : front, found->distance, &obstacle,
               found->place, found->triangle,         isBack};
}

void Obstacles::findLandmarks()
{
    if (std::exchange(hasOtherMembers_, false)) {
        std::vector<std::pair<double, Id>> ranking;
        for (Id id = 0; id < obstacles_.size(); ++id) {
            if (obstacles_[id]) {
                ranking.emplace_back(-obstacles_[id]->largestFace(), id);
            }
        }
        constexpr std::size_t mostLandmarks = 64;
        std::vector<std::pair<double, Id>> first(std::min(ranking.size(), mostLandmarks));
        std::ranges::partial_sort_copy(ranking, first);
        largest_.clear();
        for (const auto& [area, id] : first) {
            largest_.push_back(id);
        }
    }

    landmarks_.clear();
    for (const Id id : largest_) {
        landmarks_.emplace_back(obstacles_[id]->toWorld * obstacles_[id]->hull->bounds.center());
    }
}

} // namespace scenesound::core
