#include "nodes/shape/vertex_attributes.h"

namespace scenesound::core {

VertexAttributes::VertexAttributes(const Node& geometry)
    : colors_(geometry, "color", "color"), normals_(geometry, "normal", "vector"),
      textureCoordinates_(geometry, "texCoord", "point")
{
}

Corner VertexAttributes::cornerAt(const Place& place) const
{
    Corner corner{.point = place.point, .color = colors_.at(place)};
    if (const auto normal = normals_.at(place)) {
        corner.normal = normal->head<3>();
    }
    if (const auto coordinates = textureCoordinates_.at(place)) {
        corner.textureCoordinates = coordinates->head<2>();
    }
    return corner;
}

VertexAttributes::List::List(const Node& geometry, const std::string& field,
                             std::string_view valueField)
{
    const auto* held = geometry.find<Node*>(field);
    const Node* holder = held != nullptr && *held != nullptr ? &(*held)->actual() : nullptr;
    if (const Floats* numbers = holder != nullptr ? holder->find<Floats>(valueField) : nullptr) {
        values = *numbers;
        width = holder->type().field(holder->field<Floats>(valueField)).type.scalarsPerElement();
    }
    if (const auto* chosen = geometry.find<Integers>(field + "Index")) {
        indices = *chosen;
    }
    if (const auto* perVertex = geometry.find<bool>(field + "PerVertex")) {
        isPerVertex = *perVertex;
    }
}

std::optional<Eigen::Vector4f> VertexAttributes::List::at(const Place& place) const
{
    std::size_t index = isPerVertex ? place.point : place.face;
    if (!indices.empty()) {
        const std::size_t entry = isPerVertex ? place.entry : place.face;
        index = entry < indices.size() ? static_cast<std::size_t>(indices[entry]) : values.size();
    }
    if (index >= values.size() / width) {
        return std::nullopt;
    }

    Eigen::Vector4f element = Eigen::Vector4f::Ones();
    std::copy_n(&values[index * width], std::min<std::size_t>(width, 4), element.begin());
    return element;
}

Integers runsOfIndices(const Integers* lengths, std::size_t pointCount)
{
    const auto end = static_cast<std::int32_t>(pointCount);
    Integers indices;
    std::int32_t next = 0;
    for (const std::int32_t length : lengths != nullptr ? *lengths : Integers{end}) {
        for (std::int32_t taken = 0; taken < length && next < end; ++taken) {
            indices.push_back(next++);
        }
        indices.push_back(-1);
    }
    return indices;
}

} // namespace scenesound::core
