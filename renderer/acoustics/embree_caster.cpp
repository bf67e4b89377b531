#include "renderer/acoustics/ray_caster.h"
#include "scenegraph/diagnostics.h"

#if SCENESOUND_EMBREE_MAJOR >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace scenesound::core {
namespace {

using EmbreeDevice = std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)>;
using EmbreeScene = std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)>;
using EmbreeGeometry = std::unique_ptr<RTCGeometryTy, decltype(&rtcReleaseGeometry)>;
using MeshCorner = std::array<float, 3>;
using MeshTriangle = std::array<std::uint32_t, 3>;

/// No ray slips between two triangles of a robust scene.
EmbreeScene newRobustScene(RTCDevice device)
{
    EmbreeScene scene(rtcNewScene(device), rtcReleaseScene);
    rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);
    return scene;
}

void commitEmbreeScene(RTCDevice device, RTCScene scene)
{
    rtcCommitScene(scene);
    if (rtcGetDeviceError(device) != RTC_ERROR_NONE) {
        throw Error("the scene's shapes are too many for the memory that is left");
    }
}

std::optional<TriangleHit> castInEmbreeScene(RTCScene scene, const RayStretch& ray)
{
    if (!(ray.origin.squaredNorm() < farthestTraced * farthestTraced && ray.near <= ray.far &&
          ray.direction.allFinite())) {
        return std::nullopt;
    }

    const Eigen::Vector3f origin = ray.origin.cast<float>();
    const Eigen::Vector3f direction = ray.direction.cast<float>();
    RTCRayHit query{};
    query.ray.org_x = origin.x();
    query.ray.org_y = origin.y();
    query.ray.org_z = origin.z();
    query.ray.dir_x = direction.x();
    query.ray.dir_y = direction.y();
    query.ray.dir_z = direction.z();
    query.ray.tnear = static_cast<float>(std::min(ray.near, farthestTraced));
    query.ray.tfar = static_cast<float>(std::min(ray.far, farthestTraced));
    query.ray.mask = ~0U;
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;

#if RTC_VERSION_MAJOR >= 4
    rtcIntersect1(scene, &query);
#else
    RTCIntersectContext context{};
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene, &context, &query);
#endif
    if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) {
        return std::nullopt;
    }
    return TriangleHit{{query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z},
                       query.ray.tfar,
                       query.hit.instID[0],
                       query.hit.primID};
}

Vector3 vectorOfCorner(const MeshCorner& corner)
{
    return {corner[0], corner[1], corner[2]};
}

class EmbreeHull final : public Hull {
public:
    EmbreeHull(RTCDevice device, const Mesh& mesh)
        : corners_(mesh.positions), scene_(newRobustScene(device))
    {
        isSolid = mesh.isSolid;
        for (const MeshTriangle& triangle : mesh.triangles) {
            addIfSound(triangle);
        }
        if (triangles_.empty()) {
            return;
        }

        corners_.emplace_back(); // Embree reads 16 bytes at a time.
        triangles_.emplace_back();
        const EmbreeGeometry geometry(rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE),
                                      rtcReleaseGeometry);
        rtcSetSharedGeometryBuffer(geometry.get(), RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                   corners_.data(), 0, sizeof(MeshCorner), corners_.size() - 1);
        rtcSetSharedGeometryBuffer(geometry.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                   triangles_.data(), 0, sizeof(MeshTriangle),
                                   triangles_.size() - 1);
        rtcCommitGeometry(geometry.get());
        rtcAttachGeometry(scene_.get(), geometry.get());
        commitEmbreeScene(device, scene_.get());
    }

    [[nodiscard]] RTCScene scene() const { return scene_.get(); }

    [[nodiscard]] std::array<Vector3, 3> corners(std::uint32_t triangle) const override
    {
        return cornersOf(triangles_[triangle]);
    }

    [[nodiscard]] std::optional<TriangleHit> cast(const RayStretch& ray) const override
    {
        return castInEmbreeScene(scene_.get(), ray);
    }

private:
    [[nodiscard]] std::array<Vector3, 3> cornersOf(const MeshTriangle& triangle) const
    {
        return {vectorOfCorner(corners_[triangle[0]]), vectorOfCorner(corners_[triangle[1]]),
                vectorOfCorner(corners_[triangle[2]])};
    }

    void addIfSound(const MeshTriangle& triangle)
    {
        const auto [first, second, third] = cornersOf(triangle);
        if (first.norm() + second.norm() + third.norm() < farthestTraced &&
            (second - first).cross(third - first).squaredNorm() > 0) {
            triangles_.push_back(triangle);
            bounds.extend(first).extend(second).extend(third);
        }
    }

    std::vector<MeshCorner> corners_;
    std::vector<MeshTriangle> triangles_;
    EmbreeScene scene_;
};

/// Some of the places. Embree builds its tree anew after any change among them.
class EmbreeLayer {
public:
    explicit EmbreeLayer(RTCDevice device) : device_(device), scene_(newRobustScene(device)) {}

    void add(std::uint32_t place, const EmbreeHull& hull, const Affine& toWorld)
    {
        const Eigen::Matrix<float, 3, 4> columns = toWorld.matrix().cast<float>();
        const EmbreeGeometry instance(rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_INSTANCE),
                                      rtcReleaseGeometry);
        rtcSetGeometryInstancedScene(instance.get(), hull.scene());
        rtcSetGeometryTransform(instance.get(), 0, RTC_FORMAT_FLOAT3X4_COLUMN_MAJOR,
                                columns.data());
        rtcCommitGeometry(instance.get());

        // Embree's own numbers stay small, where those of the places need not.
        const std::uint32_t number = rtcAttachGeometry(scene_.get(), instance.get());
        places_.resize(std::max<std::size_t>(places_.size(), number + 1));
        places_[number] = place;
        numbers_[place] = number;
        hasChanged_ = true;
    }

    void remove(std::uint32_t place)
    {
        if (const auto entry = numbers_.extract(place)) {
            rtcDetachGeometry(scene_.get(), entry.mapped());
            hasChanged_ = true;
        }
    }

    void commit()
    {
        if (std::exchange(hasChanged_, false)) {
            commitEmbreeScene(device_, scene_.get());
        }
    }

    [[nodiscard]] std::optional<TriangleHit> cast(const RayStretch& ray) const
    {
        auto hit = numbers_.empty() ? std::nullopt : castInEmbreeScene(scene_.get(), ray);
        if (hit) {
            hit->place = places_[hit->place];
        }
        return hit;
    }

private:
    RTCDevice device_;
    EmbreeScene scene_;
    std::vector<std::uint32_t> places_; ///< By Embree's numbers.
    std::unordered_map<std::uint32_t, std::uint32_t> numbers_;
    bool hasChanged_ = false;
};

/// With one thread, its trees come out the same in every run.
EmbreeDevice newEmbreeDevice()
{
    EmbreeDevice device(rtcNewDevice("threads=1"), rtcReleaseDevice);
    if (!device) {
        throw Error("Embree, which the acoustics need, cannot run on this processor");
    }
    return device;
}

class EmbreeCaster final : public RayCaster {
public:
    [[nodiscard]] std::shared_ptr<const Hull> makeHull(const Mesh& mesh) override
    {
        auto hull = std::make_shared<const EmbreeHull>(device_.get(), mesh);
        return hull->bounds.isEmpty() ? nullptr : hull;
    }

    void put(std::uint32_t place, const Hull& hull, const Affine& toWorld, bool hasMoved) override
    {
        remove(place);
        (hasMoved ? moved_ : still_).add(place, static_cast<const EmbreeHull&>(hull), toWorld);
    }

    void remove(std::uint32_t place) override
    {
        still_.remove(place);
        moved_.remove(place);
    }

    void commit() override
    {
        still_.commit();
        moved_.commit();
    }

    [[nodiscard]] std::optional<TriangleHit> cast(const RayStretch& ray) const override
    {
        const auto still = still_.cast(ray);
        const auto moved =
            moved_.cast({ray.origin, ray.direction, ray.near, still ? still->distance : ray.far});
        return moved ? moved : still;
    }

private:
    EmbreeDevice device_ = newEmbreeDevice();
    EmbreeLayer still_{device_.get()};
    EmbreeLayer moved_{device_.get()};
};

} // namespace

std::unique_ptr<RayCaster> RayCaster::create()
{
    return std::make_unique<EmbreeCaster>();
}

} // namespace scenesound::core
