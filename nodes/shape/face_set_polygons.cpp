#include "nodes/shape/face_set_polygons.h"

#include "nodes/shape/vertex_attributes.h"
#include "scenegraph/text.h"

#include <numbers>

namespace scenesound::core {

namespace {

/// How a run of vertices makes faces.
enum class Linking : std::uint8_t { Polygon, Triangles, Quads, Fan, Strip };

std::optional<Linking> linkingOf(std::string_view type)
{
    constexpr std::string_view indexed = "Indexed";
    constexpr std::array<std::string_view, 5> names{"FaceSet", "TriangleSet", "QuadSet",
                                                    "TriangleFanSet", "TriangleStripSet"};

    type.remove_prefix(type.starts_with(indexed) ? indexed.size() : 0);
    const auto* found = std::ranges::find(names, type);
    return found != names.end() ? std::optional(static_cast<Linking>(found - names.begin()))
                                : std::nullopt;
}

template <typename Number>
void addPoints(const std::vector<Number>* numbers, std::vector<Eigen::Vector3f>& points)
{
    constexpr Number largest = std::numeric_limits<float>::max();
    for (std::size_t first = 0; numbers != nullptr && first + 2 < numbers->size(); first += 3) {
        const Eigen::Matrix<Number, 3, 1> point(&(*numbers)[first]);
        points.emplace_back(point.cwiseMin(largest).cwiseMax(-largest).template cast<float>());
    }
}

/// The node's own indices, or those that take its points in order. A negative one ends a run.
Integers indicesOf(const Node& geometry, std::size_t pointCount)
{
    for (const std::string_view field : {"coordIndex", "index"}) {
        if (const auto* indices = geometry.find<Integers>(field)) {
            return *indices;
        }
    }

    const auto* counts =
        geometry.find<Integers>(geometry.type().find("fanCount") ? "fanCount" : "stripCount");
    return runsOfIndices(counts, pointCount);
}

class FaceSetBuilder {
public:
    FaceSetBuilder(const Node& geometry, Polygons& polygons)
        : polygons_(polygons), attributes_(geometry),
          indices_(indicesOf(geometry, polygons.points.size()))
    {
    }

    void addAll(Linking linking)
    {
        for (std::size_t first = 0; first < indices_.size();) {
            std::size_t end = first;
            while (end < indices_.size() && indices_[end] >= 0) {
                ++end;
            }
            addRun(linking, first, end);
            first = end + 1;
        }
    }

private:
    [[nodiscard]] Corner cornerAt(std::size_t entry) const
    {
        return attributes_.cornerAt({static_cast<std::size_t>(indices_[entry]), face_, entry});
    }

    void addPolygon(std::size_t first, std::size_t end)
    {
        corners_.clear();
        for (std::size_t entry = first; entry < end; ++entry) {
            corners_.push_back(cornerAt(entry));
        }
        polygons_.addFace(corners_);
        ++face_;
    }

    void addRun(Linking linking, std::size_t first, std::size_t end)
    {
        if (linking == Linking::Fan || linking == Linking::Strip) {
            for (std::size_t last = first + 2; last < end; ++last) {
                // Every second triangle of a strip would turn the other way.
                const bool isSwapped = linking == Linking::Strip && (last - first) % 2 == 1;
                const Corner oldest = cornerAt(linking == Linking::Fan ? first : last - 2);
                polygons_.addFace({oldest, cornerAt(isSwapped ? last : last - 1),
                                   cornerAt(isSwapped ? last - 1 : last)});
            }
            ++face_;
            return;
        }

        std::size_t size = linking == Linking::Quads ? 4 : 3;
        size = linking == Linking::Polygon ? end - first : size;
        for (; size > 0 && first + size <= end; first += size) {
            addPolygon(first, first + size);
        }
    }

    Polygons& polygons_;
    VertexAttributes attributes_;
    Integers indices_;
    std::size_t face_ = 0;
    std::vector<Corner> corners_;
};

} // namespace

std::optional<Polygons> faceSetPolygons(const Node& geometry)
{
    const std::optional<Linking> linking = linkingOf(geometry.type().name());
    if (!linking) {
        return std::nullopt;
    }

    Polygons polygons;
    if (Node* coordinates = geometry.get<Node*>("coord")) {
        addPoints(coordinates->actual().find<Floats>("point"), polygons.points);
        addPoints(coordinates->actual().find<Doubles>("point"), polygons.points);
    }

    // The sets that have no creaseAngle are smooth wherever faces share a point.
    if (linking != Linking::Polygon && geometry.get<bool>("normalPerVertex")) {
        polygons.creaseAngle = std::numbers::pi_v<float>;
    }
    FaceSetBuilder(geometry, polygons).addAll(*linking);
    return polygons;
}

} // namespace scenesound::core
