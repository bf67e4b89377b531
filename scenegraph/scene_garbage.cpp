// The Scene's garbage collector. It frees whole scopes: one node that is still in use keeps all
// that was made with it, since their routes and names belong together.

#include "scenegraph/scene.h"

#include <algorithm>

namespace scenesound::core {

NodeHold::NodeHold(Node& node) : scene_(node.scene()), node_(&node)
{
    ++scene_.holds_[node_];
}

NodeHold::~NodeHold()
{
    if (--scene_.holds_[node_] == 0) {
        scene_.holds_.erase(node_);
    }
}

void Scene::collectGarbage()
{
    if (scopes_.size() < 2 || nodeCount_ + scopes_.size() < nextCollection_) {
        return;
    }

    if (sweepHolds_) {
        sweepHolds_();
    }
    const std::set<const Scope*> live = findLiveScopes();
    std::set<const Scope*> dead;
    for (const auto& scope : scopes_) {
        if (!live.contains(scope.get())) {
            dead.insert(scope.get());
        }
    }
    if (!dead.empty()) {
        destroy(dead);
    }

    // A collection looks at every node, so the next one waits until a good share of them is new.
    constexpr std::size_t leastGrowth = 100;
    const std::size_t size = nodeCount_ + scopes_.size();
    nextCollection_ = size + std::max(size / 4, leastGrowth);
}

std::set<const Scope*> Scene::findLiveScopes() const
{
    std::set<const Scope*> live{scopes_.front().get()};
    std::vector<const Scope*> frontier(live.begin(), live.end());
    const auto reach = [&](const Node* node) {
        if (node->scope() != nullptr && live.insert(&node->scope()->outermost()).second) {
            frontier.push_back(&node->scope()->outermost());
        }
    };

    std::ranges::for_each(root_.get(rootField()), reach);
    for (const auto& [node, count] : holds_) {
        reach(node);
    }
    for (const auto& [kind, stack] : bindingStacks_) {
        std::ranges::for_each(stack.nodes(), reach);
    }

    // A node that nothing holds may still send events, as a timer does that a script has made.
    std::multimap<const Scope*, const Node*> senders;
    for (const auto& [from, to] : routes_) {
        if (!from.node->isRetired() && to.node->scope() != nullptr &&
            to.node->scope() != from.node->scope()) {
            senders.emplace(&to.node->scope()->outermost(), from.node);
        }
    }

    while (!frontier.empty()) {
        const Scope* scope = frontier.back();
        Nodes nodes;
        scope->listNodes(nodes);
        frontier.pop_back();
        for (auto [sender, end] = senders.equal_range(scope); sender != end; ++sender) {
            reach(sender->second);
        }
        for (const Node* node : nodes) {
            for (const Node::Slot& slot : node->slots_) {
                std::ranges::for_each(nodesIn(slot.value), reach);
            }
        }
    }
    return live;
}

void Scene::destroy(const std::set<const Scope*>& dead)
{
    const auto isDead = [&dead](const Node* node) {
        return node->scope() != nullptr && dead.contains(&node->scope()->outermost());
    };

    events_.forget(isDead);
    std::erase_if(routes_, [&](const std::pair<Port, Port>& route) {
        return isDead(route.first.node) || isDead(route.second.node);
    });
    ++routeVersion_;
    ++structureVersion_;

    Nodes survivors;
    for (const auto& scope : scopes_) {
        if (!dead.contains(scope.get())) {
            scope->listNodes(survivors);
        }
    }
    for (Node* node : survivors) {
        std::erase_if(node->parents_, isDead);
        for (Node::Slot& slot : node->slots_) {
            std::erase_if(slot.routes, [&](const Port& target) { return isDead(target.node); });
        }
    }

    std::erase_if(scopes_, [&](const auto& scope) { return dead.contains(scope.get()); });
}

} // namespace scenesound::core
