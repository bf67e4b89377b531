#pragma once

#include <scenesound/mesh.h>

#include <Eigen/Core>

#include <optional>
#include <span>

namespace scenesound::core {

/// Where a face touches one of the points. What it lacks is worked out.
struct Corner {
    std::size_t point = 0;
    std::optional<Eigen::Vector3f> normal = {};
    std::optional<Eigen::Vector2f> textureCoordinates = {};
    std::optional<Eigen::Vector4f> color = {};
};

/// A surface as faces of any number of corners: what every kind of geometry is first made into.
class Polygons {
public:
    /// Leaves out a face with a point that is not there, or not finite.
    void addFace(std::span<const Corner> corners);

    void addFace(std::initializer_list<Corner> corners)
    {
        addFace(std::span(corners.begin(), corners.size()));
    }

    /// A vertex for each corner. Faces may be concave, whether the file admits it or not.
    [[nodiscard]] Mesh toMesh() const;

    std::vector<Eigen::Vector3f> points;
    bool isAnticlockwise = true;
    bool isSolid = true;

    /// Faces that meet at less than this angle share their normals (X3D 11.2.3).
    float creaseAngle = 0;

private:
    [[nodiscard]] std::span<const Corner> face(std::size_t index) const;
    [[nodiscard]] std::vector<Eigen::Vector3f> faceNormals() const;
    void addNormals(const std::vector<Eigen::Vector3f>& faceNormals, Mesh& mesh) const;
    void addTextureCoordinates(Mesh& mesh) const;

    std::vector<Corner> corners_;
    std::vector<std::size_t> faceStarts_{0}; ///< And the end of the last.
};

} // namespace scenesound::core
