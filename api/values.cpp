#include "api/values.h"

#include "renderer/engine/event_values.h"

#include <cmath>

namespace scenesound::detail {

namespace {

template <typename Stored>
constexpr bool isListOfNumbers =
    std::is_same_v<Stored, core::Integers> || std::is_same_v<Stored, core::Floats> ||
    std::is_same_v<Stored, core::Doubles>;

void checkNumbers(const std::vector<double>& numbers, core::FieldType type)
{
    const core::Scalar scalar = type.scalar();
    if (scalar == core::Scalar::String || scalar == core::Scalar::Image ||
        scalar == core::Scalar::Node) {
        throw core::Error("an " + type.name() + " cannot be given as numbers");
    }

    const std::size_t width = type.scalarsPerElement();
    if (type.isMultiple ? numbers.size() % width != 0 : numbers.size() != width) {
        throw core::Error("an " + type.name() + " takes " +
                          (type.isMultiple ? "a multiple of " : "") + std::to_string(width) +
                          (width == 1 ? " number" : " numbers") + ", and not " +
                          std::to_string(numbers.size()));
    }

    for (const double number : numbers) {
        const bool isWhole = std::abs(number) <= std::numeric_limits<std::int32_t>::max() &&
                             number == std::round(number);
        const bool needsWhole = scalar == core::Scalar::Int32 || scalar == core::Scalar::Bool;
        if (needsWhole ? !isWhole : !(std::abs(number) <= std::numeric_limits<float>::max())) {
            throw core::Error("an " + type.name() + " cannot hold " + core::toText(number));
        }
    }
}

core::FieldValue fromNumbers(const std::vector<double>& numbers, core::FieldType type)
{
    checkNumbers(numbers, type);
    core::FieldValue result = core::initialValue(type);
    std::visit(
        [&numbers]<typename Stored>(Stored& stored) {
            if constexpr (std::is_arithmetic_v<Stored>) {
                stored = static_cast<Stored>(numbers.front());
            } else if constexpr (std::is_same_v<Stored, core::Tuple>) {
                std::ranges::copy(numbers, stored.begin());
            } else if constexpr (isListOfNumbers<Stored>) {
                stored.resize(numbers.size());
                std::ranges::transform(numbers, stored.begin(), [](double number) {
                    return static_cast<typename Stored::value_type>(number);
                });
            }
        },
        result);
    return result;
}

core::FieldValue fromNodes(const std::vector<Node>& handles, core::FieldType type,
                           const SceneLink& scene)
{
    core::Nodes nodes;
    for (const Node& handle : handles) {
        if (handle) {
            nodes.push_back(&scene.nodeOf(handle));
        }
    }
    if (!type.holdsNodes() || (!type.isMultiple && nodes.size() > 1)) {
        throw core::Error("an " + type.name() + " cannot hold these nodes");
    }
    if (type.isMultiple) {
        return nodes;
    }
    return nodes.empty() ? nullptr : nodes.front();
}

core::FieldValue fromStrings(const std::vector<std::string>& strings, core::FieldType type,
                             core::Scene& scene)
{
    if (type == core::FieldType{core::Element::String, true}) {
        return strings;
    }
    if (strings.size() != 1) {
        throw core::Error("an " + type.name() + " takes one string, and not " +
                          std::to_string(strings.size()));
    }
    if (type.element == core::Element::String) {
        return strings.front();
    }
    return core::parseEventValue(strings.front(), type, scene.events().now(), scene);
}

} // namespace

Value toValue(const core::Node& node, core::FieldIndex field, SceneLink& scene)
{
    Value value;
    const auto width =
        static_cast<std::ptrdiff_t>(node.type().field(field).type.scalarsPerElement());
    std::visit(
        [&]<typename Stored>(const Stored& stored) {
            if constexpr (std::is_arithmetic_v<Stored>) {
                value.numbers = {static_cast<double>(stored)};
            } else if constexpr (std::is_same_v<Stored, core::Tuple>) {
                value.numbers.assign(stored.begin(), stored.begin() + width);
            } else if constexpr (isListOfNumbers<Stored>) {
                value.numbers.assign(stored.begin(), stored.end());
            } else if constexpr (std::is_same_v<Stored, std::string>) {
                value.strings.push_back(stored);
            } else if constexpr (std::is_same_v<Stored, core::Strings>) {
                value.strings = stored;
            }
        },
        node.value(field));

    for (core::Node* held : core::nodesIn(node.value(field))) {
        value.nodes.push_back(scene.handleOn(&held->actual()));
    }
    return value;
}

core::FieldValue toFieldValue(const Value& value, core::FieldType type, SceneLink& scene)
{
    const bool isEmpty = value.numbers.empty() && value.strings.empty() && value.nodes.empty();
    if (!value.nodes.empty() || (isEmpty && type.holdsNodes())) {
        return fromNodes(value.nodes, type, scene);
    }
    if (!value.strings.empty() || (isEmpty && type.element == core::Element::String)) {
        return fromStrings(value.strings, type, scene.world().scene());
    }
    return fromNumbers(value.numbers, type);
}

} // namespace scenesound::detail
