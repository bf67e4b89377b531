#pragma once

#include <scenesound/export.h>
#include <scenesound/space.h>

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace scenesound {

namespace detail {
class NodeLink;
class SceneLink;
class Watch;
} // namespace detail

struct Value;

/// Keeps a callback subscribed for as long as it exists.
class [[nodiscard]] Subscription {
public:
    Subscription() = default;

private:
    friend class Node;

    std::shared_ptr<detail::Watch> watch_;
};

/// A handle on a node of a scene, or an empty one. It keeps the node alive, also outside the scene
/// graph. Once its engine is gone, or if it is empty, all but comparing it throws an Error.
/// For the scene thread, copying and destroying included.
class SCENESOUND_API Node {
public:
    Node() = default;

    explicit operator bool() const { return link_ != nullptr; }

    /// Handles on one node are equal, so a node that is USEd can be known again.
    bool operator==(const Node& other) const { return link_ == other.link_; }
    bool operator<(const Node& other) const { return link_ < other.link_; }

    /// Such as "Transform".
    [[nodiscard]] std::string type() const;

    /// The DEF name, or nothing.
    [[nodiscard]] std::string name() const;

    [[nodiscard]] bool has(std::string_view field) const;

    /// Throws an Error, which lists the fields, if there is none of that name.
    [[nodiscard]] Value get(std::string_view field) const;

    // Callbacks are called after the step or the event that made the change, and may send events.

    /// Gives each new value of a field, with its exact time in seconds after the load.
    Subscription watch(std::string_view field,
                       std::function<void(const Value& value, double time)> callback) const;

    /// Gives the name of each field that changes.
    Subscription watch(std::function<void(std::string_view field)> callback) const;

private:
    friend class detail::SceneLink;

    std::shared_ptr<detail::NodeLink> link_;
};

/// The value of a field of any type. Just one of the three lists is used. An SFTime is on the
/// scene's own clock: see `Scene::loadTime`.
struct Value {
    Value() = default;

    /// Any number, or a bool.
    template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
    Value(Number number) : numbers{static_cast<double>(number)}
    {
    }

    Value(std::initializer_list<double> values) : numbers(values) {}
    Value(const Vec3& vector) : numbers{vector.x, vector.y, vector.z} {}
    Value(std::vector<double> values) : numbers(std::move(values)) {}
    Value(Node node) : nodes{std::move(node)} {}
    Value(std::vector<Node> values) : nodes(std::move(values)) {}
    Value(std::vector<std::string> values) : strings(std::move(values)) {}

    /// A string field takes text as it is. Any other reads it in VRML's syntax, such as "0 1
    /// 0 1.57" or "Sound { ... }", and an SFTime may be "now" or "now+1.5".
    Value(std::string text) : strings{std::move(text)} {}
    Value(std::string_view text) : strings{std::string(text)} {}
    Value(const char* text) : strings{text} {}

    // These give the first element, or else 0, false or nothing.

    [[nodiscard]] double number() const { return numbers.empty() ? 0 : numbers.front(); }
    [[nodiscard]] bool isTrue() const { return number() != 0; }
    [[nodiscard]] std::string string() const { return strings.empty() ? "" : strings.front(); }
    [[nodiscard]] Node node() const { return nodes.empty() ? Node() : nodes.front(); }

    [[nodiscard]] Vec3 vec3() const
    {
        return numbers.size() < 3 ? Vec3() : Vec3{numbers[0], numbers[1], numbers[2]};
    }

    /// Those of vectors, colours and rotations follow each other. TRUE is 1.
    std::vector<double> numbers;

    std::vector<std::string> strings;

    /// In the place of a prototype's instance comes the node that it stands for.
    std::vector<Node> nodes;
};

} // namespace scenesound
