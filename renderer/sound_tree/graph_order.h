#pragma once

#include <cstddef>
#include <vector>

namespace scenesound::core {

/// For each vertex of a directed graph, the vertices that feed it.
using InputLists = std::vector<std::vector<std::size_t>>;

/// All vertices, each after its inputs, but for those that lead back to it.
std::vector<std::size_t> inputsFirst(const InputLists& inputs);

/// For each vertex, whether some way leads from it back to itself.
std::vector<bool> findCycles(const InputLists& inputs);

} // namespace scenesound::core
