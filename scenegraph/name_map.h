#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>

namespace scenesound::core {

struct NameHash {
    using is_transparent = void; // NOLINT(readability-identifier-naming): the library's name

    std::size_t operator()(std::string_view name) const noexcept
    {
        return std::hash<std::string_view>{}(name);
    }
};

/// A map that owns its names and can be searched with a view into a file's text.
template <typename Value>
using NameMap = std::unordered_map<std::string, Value, NameHash, std::equal_to<>>;

} // namespace scenesound::core
