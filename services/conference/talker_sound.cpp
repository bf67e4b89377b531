#include "services/conference/talker_sound.h"

#include "nodes/grouping/group.h"
#include "renderer/dsp/smoothstep.h"
#include "renderer/engine/node_catalog.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace scenesound::core {

namespace {

/// In metres.
constexpr double talkerSeatDistance = 1;

/// The level goes as 1 / (1 m + distance), which is gentler than nature close by. The reference is
/// small, since within it the channels of music would be fanned out.
DistanceLaw talkerDistanceLaw()
{
    constexpr double reference = 0.05;
    return DistanceLaw::inverse(reference, reference / (1 + reference), 0, 1);
}

bool showsAnyChild(const Node& node)
{
    return &node == &node.scene().root() ||
           (dynamic_cast<const Group*>(&node) != nullptr && node.type().find("addChildren") &&
            !node.type().find("whichChoice") && !node.type().find("range") &&
            !node.type().find("level_changed"));
}

/// Null if the wanted node is not below.
Node* findGroupRound(const Node& wanted, Node& node, Node& outer,
                     std::unordered_set<const Node*>& visited)
{
    if (!visited.insert(&node).second) {
        return nullptr;
    }
    Node& nearest = showsAnyChild(node) ? node : outer;
    if (&node == &wanted) {
        return &nearest;
    }
    for (Node* child : childrenOf(node)) {
        if (Node* found = findGroupRound(wanted, *child, nearest, visited)) {
            return found;
        }
    }
    return nullptr;
}

void setTalkerAsChild(Node& group, Node& sound, bool isChild)
{
    const std::span<Node* const> present = childrenOf(group);
    if ((std::ranges::find(present, &sound) != present.end()) == isChild) {
        return;
    }

    Nodes children(present.begin(), present.end());
    std::erase(children, &sound);
    if (isChild) {
        children.push_back(&sound);
    }
    Scene& scene = group.scene();
    const Field<Nodes> field =
        &group == &scene.root() ? Scene::rootField() : group.field<Nodes>("children");
    scene.events().send({{{&group, field}, std::move(children)}});
}

} // namespace

Node& findAvatar(Scene& scene, std::string_view name)
{
    Node& node = NodeCatalog::ofNamed(scene).find(name);
    std::unordered_set<const Node*> visited;
    Node* group = findGroupRound(node.actual(), scene.root(), scene.root(), visited);
    if (group == nullptr || group == &scene.root()) {
        throw ArgumentError("a voice cannot follow " + node.label() +
                            ": name a Transform, or a child of one");
    }
    return *group;
}

Seat TalkerSound::Move::at(double time) const
{
    const double share = std::clamp((time - start) / glideDuration, 0.0, 1.0);
    return from.towards(to, smoothstep(share));
}

TalkerSound::TalkerSound(Scene& scene, std::string name, std::shared_ptr<Clip> clip)
    : scene_(scene), sound_(scene, std::move(name), std::move(clip))
{
    sound_.setLaw(talkerDistanceLaw());
    sound_.setLooping(true);
    setGain(1);
    sound_.play();
}

void TalkerSound::seat(const Seat& seat, double time)
{
    if (!move_) {
        move_ = {seat, seat, time};
        moveInto(scene_.root());
    } else if (move_->to != seat) {
        move_ = {move_->at(time), seat, time};
    }
}

void TalkerSound::tie(Node& avatar)
{
    move_.reset();
    moveInto(avatar);
    place(Vector3::Zero());
}

void TalkerSound::setGain(double gain)
{
    constexpr double leastChange = 1e-3;
    if (std::abs(gain - gain_) > leastChange * gain_) {
        gain_ = gain;
        sound_.setGain(gain / talkerDistanceLaw().gainAt(talkerSeatDistance));
    }
}

void TalkerSound::update(double time, const Affine& listener)
{
    // A script may have given the group other children.
    if (group_ != nullptr && knownStructure_ != scene_.structureVersion()) {
        setTalkerAsChild(*group_, sound_.node(), true);
        knownStructure_ = scene_.structureVersion();
    }
    if (move_) {
        place(listener * (talkerSeatDistance * move_->at(time).direction()));
    }
}

void TalkerSound::stop()
{
    sound_.stop();
    sound_.setClip(nullptr);
}

void TalkerSound::leave()
{
    if (group_ != nullptr) {
        setTalkerAsChild(*std::exchange(group_, nullptr), sound_.node(), false);
        groupHold_.reset();
    }
}

void TalkerSound::moveInto(Node& group)
{
    if (&group != group_) {
        leave();
        group_ = &group;
        groupHold_.emplace(group);
        setTalkerAsChild(group, sound_.node(), true);
    }
}

void TalkerSound::place(const Vector3& position)
{
    if (position != sound_.node().position()) {
        sound_.place(position, -Vector3::UnitZ());
    }
}

} // namespace scenesound::core
