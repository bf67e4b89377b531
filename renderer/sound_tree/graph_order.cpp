#include "renderer/sound_tree/graph_order.h"

#include <algorithm>

namespace scenesound::core {

namespace {

/// Appends all unseen vertices that the first leads to, depth first and each after those below it.
/// A chain of USEs may be too long for the call stack.
void appendFrom(std::size_t first, const InputLists& edges, std::vector<bool>& isSeen,
                std::vector<std::size_t>& order)
{
    std::vector<std::pair<std::size_t, std::size_t>> path;
    const auto enter = [&](std::size_t vertex) {
        if (!isSeen[vertex]) {
            isSeen[vertex] = true;
            path.emplace_back(vertex, 0);
        }
    };

    for (enter(first); !path.empty();) {
        auto& [vertex, edgesTaken] = path.back();
        if (edgesTaken < edges[vertex].size()) {
            enter(edges[vertex][edgesTaken++]);
        } else {
            order.push_back(vertex);
            path.pop_back();
        }
    }
}

} // namespace

std::vector<std::size_t> inputsFirst(const InputLists& inputs)
{
    std::vector<bool> isSeen(inputs.size());
    std::vector<std::size_t> order;
    for (std::size_t vertex = 0; vertex < inputs.size(); ++vertex) {
        appendFrom(vertex, inputs, isSeen, order);
    }
    return order;
}

/// Kosaraju's search for strongly connected components.
std::vector<bool> findCycles(const InputLists& inputs)
{
    InputLists consumers(inputs.size());
    for (std::size_t vertex = 0; vertex < inputs.size(); ++vertex) {
        for (const std::size_t input : inputs[vertex]) {
            consumers[input].push_back(vertex);
        }
    }

    std::vector<std::size_t> order = inputsFirst(inputs);
    std::ranges::reverse(order);

    std::vector<bool> isSeen(inputs.size());
    std::vector<bool> isInCycle(inputs.size());
    for (const std::size_t first : order) {
        std::vector<std::size_t> component;
        appendFrom(first, consumers, isSeen, component);
        for (const std::size_t vertex : component) {
            isInCycle[vertex] =
                component.size() > 1 || std::ranges::count(inputs[first], first) > 0;
        }
    }
    return isInCycle;
}

} // namespace scenesound::core
