#include "scenegraph/field_value.h"

#include <cmath>

namespace scenesound::core {
namespace {

template <typename Array>
FieldValue initialNumbers(FieldType type)
{
    const std::size_t count = type.scalarsPerElement();
    if (type.isMultiple) {
        return Array{};
    }
    if (count == 1) {
        return 0.0;
    }
    if (count <= Tuple{}.size()) {
        return type.element == Element::Rotation ? Tuple{0, 0, 1, 0} : Tuple{};
    }

    const auto rows = static_cast<std::size_t>(std::sqrt(count));
    Array identity(count);
    for (std::size_t row = 0; row < rows; ++row) {
        identity[row * rows + row] = 1;
    }
    return identity;
}

} // namespace

FieldValue initialValue(FieldType type)
{
    switch (type.scalar()) {
    case Scalar::Bool:
        return type.isMultiple ? FieldValue(Integers{}) : FieldValue(false);
    case Scalar::Int32:
        return type.isMultiple ? FieldValue(Integers{}) : FieldValue(0);
    case Scalar::Float:
        return initialNumbers<Floats>(type);
    case Scalar::Double:
        return initialNumbers<Doubles>(type);
    case Scalar::String:
        return type.isMultiple ? FieldValue(Strings{}) : FieldValue(std::string());
    case Scalar::Image:
        return type.isMultiple ? Integers{} : Integers{0, 0, 0};
    case Scalar::Node:
        break;
    }
    return type.isMultiple ? FieldValue(Nodes{}) : FieldValue(static_cast<Node*>(nullptr));
}

std::span<Node* const> nodesIn(const FieldValue& value)
{
    if (const auto* many = std::get_if<Nodes>(&value)) {
        return *many;
    }
    if (const auto* one = std::get_if<Node*>(&value); one != nullptr && *one != nullptr) {
        return {one, 1};
    }
    return {};
}

std::size_t bytesOf(const FieldValue& value)
{
    std::size_t bytes = 0;
    if (const auto* strings = std::get_if<Strings>(&value)) {
        for (const std::string& text : *strings) {
            bytes += text.size();
        }
    }
    std::visit(
        [&bytes](const auto& held) {
            if constexpr (requires { held.capacity(); }) {
                bytes += std::span(held).size_bytes();
            }
        },
        value);
    return bytes;
}

} // namespace scenesound::core
