// The functions of scenesound.h that move and turn sources and the listener.

#include "api/c/engine_table.h"
#include "renderer/extensions/public_space.h"

using namespace scenesound;
using namespace scenesound::detail;

namespace {

using core::Affine;
using core::Matrix3;
using core::Vector3;

/// Takes a pose and gives the next. It throws if its arguments are bad.
using Placing = std::function<Affine(Affine pose)>;

Vector3 checkedVector(double x, double y, double z)
{
    constexpr double farthest = 1e15;
    return {checked("x", x, -farthest, farthest), checked("y", y, -farthest, farthest),
            checked("z", z, -farthest, farthest)};
}

Vector3 checkedDirection(double x, double y, double z)
{
    const Vector3 direction = checkedVector(x, y, z);
    if (!std::isnormal(direction.squaredNorm())) {
        throw Error(Error::Kind::Argument, "the direction has no length");
    }
    return direction.normalized();
}

Affine checkedMatrix(const float* numbers)
{
    const Eigen::Matrix4d matrix =
        Eigen::Map<const Eigen::Matrix4f>(required(numbers, "matrix")).cast<double>();
    if (!matrix.allFinite() || (matrix.row(3) - Eigen::RowVector4d(0, 0, 0, 1)).norm() > 1e-4) {
        throw Error(Error::Kind::Argument,
                    "the matrix must be finite, and have 0, 0, 0, 1 at the indices 3, 7, 11, 15");
    }
    return Affine(matrix.topRows<3>());
}

Affine toAffine(const HostPose& pose)
{
    return Eigen::Translation3d(pose.glide.target()) * Affine(pose.orientation);
}

void writeMatrix(const HostPose& pose, float* numbers)
{
    std::ranges::transform(core::toMatrix4(toAffine(pose)).elements, required(numbers, "matrix"),
                           [](double number) { return static_cast<float>(number); });
}

/// Without any scale, or what rounding has made of one.
Affine nextPose(const HostPose& pose, const Placing& placing)
{
    return core::fromPose(core::toPose(placing(toAffine(pose))));
}

void takePose(const SharedEngine& engine, HostPose& pose, const Affine& next)
{
    pose.orientation = next.linear();
    if (next.translation() != pose.glide.target()) {
        engine.move(pose, next.translation());
    }
}

// The placing is only made into a function within the guard, since that may allocate.

template <typename Change>
scenesound_result placeSource(scenesound_source source, const Change& placing)
{
    return withEngine(source.engine, [&](SharedEngine& engine) {
        HostPose& pose = engine.sources().poseToChange(source.id);
        takePose(engine, pose, nextPose(pose, placing));
    });
}

template <typename Change>
scenesound_result placeListener(scenesound_engine handle, const Change& placing)
{
    return withEngine(handle, [&](SharedEngine& engine) {
        const Affine next = nextPose(engine.listenerPose(), placing);
        takePose(engine, engine.listenerToChange(), next);
    });
}

auto movingTo(double x, double y, double z)
{
    return [=](Affine pose) {
        pose.translation() = checkedVector(x, y, z);
        return pose;
    };
}

auto movingBy(double x, double y, double z)
{
    return [=](Affine pose) { return pose.pretranslate(checkedVector(x, y, z)); };
}

auto turningBy(double degrees, double x, double y, double z)
{
    return [=](Affine pose) {
        const double angle = checked("angle", degrees, -1e15, 1e15) / 180 * std::numbers::pi;
        pose.linear() =
            Matrix3(Eigen::AngleAxisd(angle, checkedDirection(x, y, z)) * pose.linear());
        return pose;
    };
}

} // namespace

scenesound_result scenesound_source_set_position(scenesound_source source, double x, double y,
                                                 double z)
{
    return placeSource(source, movingTo(x, y, z));
}

scenesound_result scenesound_source_set_direction(scenesound_source source, double x, double y,
                                                  double z)
{
    return placeSource(source, [&](const Affine& pose) {
        const Vector3 forward = checkedDirection(x, y, z);
        const Vec3 up = std::abs(forward.y()) < 0.999 ? Vec3{0, 1, 0} : Vec3{0, 0, forward.y()};
        return core::fromPose({core::toPublic(pose.translation()), core::toPublic(forward), up});
    });
}

scenesound_result scenesound_source_translate(scenesound_source source, double x, double y,
                                              double z)
{
    return placeSource(source, movingBy(x, y, z));
}

scenesound_result scenesound_source_rotate(scenesound_source source, double angle, double x,
                                           double y, double z)
{
    return placeSource(source, turningBy(angle, x, y, z));
}

scenesound_result scenesound_source_set_matrix(scenesound_source source, const float* matrix)
{
    return placeSource(source, [&](const Affine&) { return checkedMatrix(matrix); });
}

scenesound_result scenesound_source_get_matrix(scenesound_source source, float* matrix)
{
    return withSource(source, [&](HostSource& found) { writeMatrix(found.pose, matrix); });
}

scenesound_result scenesound_listener_set_position(scenesound_engine engine, double x, double y,
                                                   double z)
{
    return placeListener(engine, movingTo(x, y, z));
}

// NOLINTBEGIN(readability-identifier-naming): the parameters have the header's names
scenesound_result scenesound_listener_set_orientation(scenesound_engine engine, double forward_x,
                                                      double forward_y, double forward_z,
                                                      double up_x, double up_y, double up_z)
{
    return placeListener(engine, [&](const Affine& pose) {
        return core::fromPose({core::toPublic(pose.translation()),
                               {forward_x, forward_y, forward_z},
                               {up_x, up_y, up_z}});
    });
}
// NOLINTEND(readability-identifier-naming)

scenesound_result scenesound_listener_translate(scenesound_engine engine, double x, double y,
                                                double z)
{
    return placeListener(engine, movingBy(x, y, z));
}

scenesound_result scenesound_listener_rotate(scenesound_engine engine, double angle, double x,
                                             double y, double z)
{
    return placeListener(engine, turningBy(angle, x, y, z));
}

scenesound_result scenesound_listener_set_matrix(scenesound_engine engine, const float* matrix)
{
    return placeListener(engine, [&](const Affine&) { return checkedMatrix(matrix); });
}

scenesound_result scenesound_listener_set_view_matrix(scenesound_engine engine, const float* matrix)
{
    return placeListener(engine, [&](const Affine&) { return checkedMatrix(matrix).inverse(); });
}

scenesound_result scenesound_listener_get_matrix(scenesound_engine engine, float* matrix)
{
    return withEngine(engine,
                      [&](SharedEngine& shared) { writeMatrix(shared.listenerPose(), matrix); });
}

scenesound_result scenesound_listener_follow_viewpoint(scenesound_engine engine)
{
    return withEngine(engine, [](SharedEngine& shared) { shared.followViewpoint(); });
}
