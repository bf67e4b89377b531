#pragma once

#include "nodes/shape/polygons.h"
#include "scenegraph/node.h"

namespace scenesound::core {

/// The colours, normals and texture coordinates that a geometry node has, and its ways of choosing
/// among them (X3D 11.2.2, 13.3.6).
class VertexAttributes {
public:
    /// Where a corner is in its node's lists.
    struct Place {
        std::size_t point;
        std::size_t face;
        std::size_t entry = 0; ///< In `coordIndex`.
    };

    explicit VertexAttributes(const Node& geometry);

    /// Those that are not there are left open.
    [[nodiscard]] Corner cornerAt(const Place& place) const;

private:
    struct List {
        List(const Node& geometry, const std::string& field, std::string_view valueField);

        /// With 1 for each number that the elements lack.
        [[nodiscard]] std::optional<Eigen::Vector4f> at(const Place& place) const;

        std::span<const float> values;
        std::size_t width = 1;
        std::span<const std::int32_t> indices;
        bool isPerVertex = true;
    };

    List colors_;
    List normals_;
    List textureCoordinates_;
};

/// The indices that take points in order, in runs of the given lengths that each end with -1.
/// Without lengths, all make one run.
Integers runsOfIndices(const Integers* lengths, std::size_t pointCount);

} // namespace scenesound::core
