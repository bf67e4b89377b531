#include "surfaces.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace raytracer {

namespace {

template <typename Element>
void copyInto(RTCGeometry geometry, RTCBufferType type, RTCFormat format,
              const std::vector<Element>& elements)
{
    std::memcpy(
        rtcSetNewGeometryBuffer(geometry, type, 0, format, sizeof(Element), elements.size()),
        elements.data(), elements.size() * sizeof(Element));
}

void attach(RTCScene scene, RTCGeometry geometry)
{
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(scene, geometry);
    rtcReleaseGeometry(geometry);
}

/// The first three numbers of an attribute, between the corners of the triangle that was hit.
template <typename Element>
Vec3 interpolate(const std::vector<Element>& attribute, const scenesound::Mesh& mesh,
                 const RTCHit& hit)
{
    const auto at = [&](std::size_t corner) {
        const Element& element = attribute[mesh.triangles[hit.primID][corner]];
        return Vec3{element[0], element[1], element[2]};
    };
    return at(0) * (1.0 - hit.u - hit.v) + at(1) * hit.u + at(2) * hit.v;
}

} // namespace

Surfaces::Surfaces()
    : device_(rtcNewDevice(nullptr), rtcReleaseDevice), world_(nullptr, rtcReleaseScene)
{
    if (!device_) {
        throw std::runtime_error("Embree cannot run on this processor");
    }
}

void Surfaces::clear()
{
    std::erase_if(shapes_, [](const auto& entry) { return entry.second.use_count() == 1; });
    instances_.clear();
    world_ = newScene();
}

bool Surfaces::add(const scenesound::Node& geometry, const scenesound::Matrix4& toWorld,
                   std::size_t place)
{
    std::shared_ptr<const Shape>& shape = shapes_[geometry];
    if (!shape) {
        shape = makeShape(scenesound::tessellate(geometry));
    }

    const Vec3 x = toWorld.transformDirection({1, 0, 0});
    const Vec3 y = toWorld.transformDirection({0, 1, 0});
    const Vec3 z = toWorld.transformDirection({0, 0, 1});
    const double volume = dot(x, cross(y, z));
    if (shape->mesh.triangles.empty() || !std::isnormal(static_cast<float>(volume))) {
        return false;
    }
    instances_.push_back(
        {shape,
         {cross(y, z) * (1 / volume), cross(z, x) * (1 / volume), cross(x, y) * (1 / volume)},
         place});

    std::array<float, 16> matrix{};
    std::ranges::transform(toWorld.elements, matrix.begin(),
                           [](double number) { return static_cast<float>(number); });
    RTCGeometry instance = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_INSTANCE);
    rtcSetGeometryInstancedScene(instance, shape->triangles.get());
    rtcSetGeometryTransform(instance, 0, RTC_FORMAT_FLOAT4X4_COLUMN_MAJOR, matrix.data());
    attach(world_.get(), instance);
    return true;
}

void Surfaces::commit()
{
    rtcCommitScene(world_.get());
}

std::optional<Hit> Surfaces::intersect(const Ray& ray) const
{
    RTCRayHit query{};
    query.ray.org_x = static_cast<float>(ray.origin.x);
    query.ray.org_y = static_cast<float>(ray.origin.y);
    query.ray.org_z = static_cast<float>(ray.origin.z);
    query.ray.dir_x = static_cast<float>(ray.direction.x);
    query.ray.dir_y = static_cast<float>(ray.direction.y);
    query.ray.dir_z = static_cast<float>(ray.direction.z);
    query.ray.tfar = static_cast<float>(ray.reach);
    query.ray.mask = UINT32_MAX;
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;

#if RTC_VERSION_MAJOR >= 4
    rtcIntersect1(world_.get(), &query);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(world_.get(), &context, &query);
#endif
    if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) {
        return std::nullopt;
    }

    const Instance& instance = instances_[query.hit.instID[0]];
    const scenesound::Mesh& mesh = instance.shape->mesh;
    const auto toWorld = [&axes = instance.normalAxes](const Vec3& normal) {
        return normalized(axes[0] * normal.x + axes[1] * normal.y + axes[2] * normal.z);
    };
    const Vec3 faceNormal = toWorld({query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z});
    const double side = dot(faceNormal, ray.direction) > 0 ? -1 : 1;

    return Hit{.surface = query.hit.instID[0],
               .place = instance.place,
               .distance = query.ray.tfar,
               .normal = toWorld(interpolate(mesh.normals, mesh, query.hit)) * side,
               .faceNormal = faceNormal * side,
               .color = mesh.colors.empty()
                            ? std::nullopt
                            : std::optional(interpolate(mesh.colors, mesh, query.hit)),
               .isCulled = mesh.isSolid && side < 0};
}

Surfaces::EmbreeScene Surfaces::newScene() const
{
    EmbreeScene scene(rtcNewScene(device_.get()), rtcReleaseScene);
    rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);
    return scene;
}

std::shared_ptr<const Surfaces::Shape> Surfaces::makeShape(scenesound::Mesh mesh) const
{
    EmbreeScene scene = newScene();
    if (!mesh.triangles.empty()) {
        RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
        copyInto(geometry, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, mesh.positions);
        copyInto(geometry, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, mesh.triangles);
        attach(scene.get(), geometry);
    }
    rtcCommitScene(scene.get());
    return std::make_shared<const Shape>(Shape{std::move(mesh), std::move(scene)});
}

} // namespace raytracer
