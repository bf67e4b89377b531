#pragma once

#include <concepts>

namespace scenesound::core {

/// Rises from 0 to 1 as `share` does, and is level at both ends.
template <std::floating_point Number>
constexpr Number smoothstep(Number share)
{
    return share * share * (3 - 2 * share);
}

} // namespace scenesound::core
