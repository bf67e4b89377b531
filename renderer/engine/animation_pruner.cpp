#include "renderer/engine/animation_pruner.h"

#include "nodes/grouping/transform.h"
#include "nodes/interpolation/interpolator.h"
#include "nodes/scripting/script.h"
#include "nodes/sound/placed_sound.h"
#include "nodes/time/time_sensor.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {
namespace {

template <typename Kind>
bool isNodeOfClass(const Node& node)
{
    return dynamic_cast<const Kind*>(&node) != nullptr;
}

/// Knows which nodes may stand anywhere, for all that is heard.
class UnheardNodes {
public:
    UnheardNodes(std::span<SoundSource* const> heard, bool hearsShapes) : hearsShapes_(hearsShapes)
    {
        for (const SoundSource* source : heard) {
            verdicts_[&source->node()] = false;
            for (const Node* speaker : SplitMetadata(source->node()).speakers) {
                markSpeaker(*speaker);
            }
        }
    }

    [[nodiscard]] bool contains(const Node& node)
    {
        // A group that holds itself finds this first verdict.
        const auto [entry, isNew] = verdicts_.try_emplace(&node, false);
        bool& verdict = entry->second;
        if (isNew) {
            verdict = judge(node);
        }
        return verdict;
    }

private:
    /// A speaker's bounds depend on all that is within it.
    void markSpeaker(const Node& node)
    {
        if (verdicts_.try_emplace(&node, false).second) {
            for (const Node* child : childrenOf(node)) {
                markSpeaker(*child);
            }
        }
    }

    bool judge(const Node& node)
    {
        const auto* group = dynamic_cast<const Group*>(&node);
        if (group != nullptr ? !group->dependsOnViewer() : node.type().prototype() != nullptr) {
            return std::ranges::all_of(childrenOf(node),
                                       [this](const Node* child) { return contains(*child); });
        }
        if (node.type().name() == "Shape") {
            return !hearsShapes_;
        }
        return isNodeOfClass<PlacedSound>(node) || isNodeOfClass<Interpolator>(node) ||
               isOneOf(node.type().name(), {"TimeSensor", "TouchSensor", "PointLight", "SpotLight",
                                            "DirectionalLight", "WorldInfo"});
    }

    std::unordered_map<const Node*, bool> verdicts_;
    bool hearsShapes_;
};

/// What becomes of a fraction that is sent along one route.
enum class TickFate : std::uint8_t {
    Unheard,
    HeardAlone, ///< It meets no other event, so its turn within the cascade does not matter.
    Entangled
};

class TickTracer {
public:
    TickTracer(const Scene& scene, std::span<SoundSource* const> heard, bool hearsShapes)
        : unheard_(heard, hearsShapes), links_(scene.links())
    {
        std::ranges::sort(links_);
        for (const auto& [from, to] : links_) {
            ++sendersTo_[to];
        }
    }

    /// Where the timer's ticks must still go. Nothing if they must all go as they always do.
    [[nodiscard]] std::optional<std::vector<Port>> neededTargetsOf(const TimeSensor& timer)
    {
        const auto routesOf = [&timer](std::string_view output) {
            return timer.routesFrom(timer.field<double>(output));
        };
        if (!routesOf("time").empty() || !routesOf("elapsedTime").empty()) {
            return std::nullopt;
        }

        std::vector<Port> needed;
        for (const Port target : routesOf("fraction_changed")) {
            const TickFate fate = fateOf(target);
            const bool leavesPrototype = target.node == timer.scope()->owner();
            if (fate == TickFate::Entangled || (fate == TickFate::HeardAlone && leavesPrototype)) {
                return std::nullopt;
            }
            if (fate == TickFate::HeardAlone) {
                needed.push_back(target);
            }
        }
        const bool needsAll =
            !needed.empty() && needed.size() == routesOf("fraction_changed").size();
        return needsAll ? std::nullopt : std::optional(needed);
    }

private:
    using Link = std::pair<Port, Port>;

    TickFate fateOf(Port target)
    {
        bool isHeard = false;
        std::size_t linksIn = 0;
        std::size_t linksFollowed = 1;

        std::set<Port> reached{target};
        for (std::vector<Port> frontier{target}; !frontier.empty();) {
            Port port = frontier.back();
            frontier.pop_back();
            linksIn += sendersTo_[port];

            const Node& node = *port.node;
            if (isNodeOfClass<Interpolator>(node)) {
                if (node.type().field(port.field).name != "set_fraction") {
                    return TickFate::Entangled;
                }
                linksIn += hasOtherInput(port) ? 1U : 0U;
                port.field = node.type().find("value_changed").value();
            } else if (isNodeOfClass<Transform>(node) || isNodeOfClass<PlacedSound>(node)) {
                isHeard = isHeard || !unheard_.contains(node);
            } else if (node.type().prototype() == nullptr) {
                if (!linksFrom(&node, sendingNodeOf).empty()) {
                    return TickFate::Entangled;
                }
                isHeard = true;
            }

            for (const auto& [from, to] : linksFrom(port, &Link::first)) {
                ++linksFollowed;
                if (reached.insert(to).second) {
                    frontier.push_back(to);
                }
            }
        }

        if (!isHeard) {
            return TickFate::Unheard;
        }
        return linksIn == linksFollowed ? TickFate::HeardAlone : TickFate::Entangled;
    }

    static const Node* sendingNodeOf(const Link& link) { return link.first.node; }

    /// From a port or a whole node, as the projection has it.
    template <typename Sender, typename Projection>
    [[nodiscard]] std::span<const Link> linksFrom(Sender sender, Projection senderOf) const
    {
        return {std::ranges::lower_bound(links_, sender, {}, senderOf),
                std::ranges::upper_bound(links_, sender, {}, senderOf)};
    }

    [[nodiscard]] bool hasOtherInput(Port input) const
    {
        for (auto entry = sendersTo_.lower_bound({input.node, {}});
             entry != sendersTo_.end() && entry->first.node == input.node; ++entry) {
            if (entry->first != input) {
                return true;
            }
        }
        return false;
    }

    UnheardNodes unheard_;
    std::vector<Link> links_; ///< Sorted.
    std::map<Port, std::size_t> sendersTo_;
};

} // namespace

void AnimationPruner::follow(Scene& scene, const SoundTree& tree, Heard heard)
{
    const std::tuple state{scene.routeVersion(), scene.structureVersion(), scene.nodeCount(),
                           heard};
    if (hasMetScript_ || std::exchange(prunedFor_, state) == state) {
        return;
    }

    const Nodes nodes = scene.nodes();
    hasMetScript_ =
        std::ranges::any_of(nodes, [](const Node* node) { return isNodeOfClass<Script>(*node); });
    TickTracer tracer(scene,
                      heard == Heard::Nothing ? std::span<SoundSource* const>() : tree.sources(),
                      tree.settings().hearsShapes);
    for (Node* node : nodes) {
        if (auto* timer = dynamic_cast<TimeSensor*>(node)) {
            timer->confineTicks(hasMetScript_ ? std::nullopt : tracer.neededTargetsOf(*timer));
        }
    }
}

} // namespace scenesound::core
