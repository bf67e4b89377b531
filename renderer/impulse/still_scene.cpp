#include "renderer/impulse/still_scene.h"

#include <cmath>

namespace scenesound::core {
namespace {

/// In seconds. Silence pads the click, as the scene's clock is too coarse to time one sample.
constexpr double clickClipLength = 0.001;

Port portNamed(Node& node, std::string_view field)
{
    return {&node, node.type().find(field).value()};
}

MediaSource& makeClickClip(World& world, double rate)
{
    std::vector<float> samples(static_cast<std::size_t>(std::ceil(clickClipLength * rate)));
    samples.front() = 1;

    const FieldValue node =
        world.scene().parseValue("AudioClip { enabled FALSE }", {Element::Node});
    auto& clip = static_cast<MediaSource&>(*std::get<Node*>(node));
    clip.setMedia(world.media().hold(samples, 1, rate));
    return clip;
}

} // namespace

void bringToStandstill(World& world)
{
    // The routes go first, or the end of a clip could set something off.
    Scene& scene = world.scene();
    for (const auto& [from, to] : scene.links()) {
        from.node->removeRoute(from.field, to);
    }

    std::vector<Event> stops;
    for (Node* node : scene.nodes()) {
        if (dynamic_cast<MediaSource*>(node) != nullptr) {
            stops.push_back({portNamed(*node, "enabled"), false});
        }
    }
    scene.events().send(std::move(stops));

    // Scripts need no routes to act, but they need to be woken.
    scene.events().forget([](const Node* /*node*/) { return true; });
}

void startClickAt(World& world, const SoundSource& source, double rate)
{
    const std::uint64_t id = source.id();
    Node& sound = source.place().node();
    MediaSource& clip = makeClickClip(world, rate);

    EventLoop& events = world.scene().events();
    if (sound.type().find("source")) {
        events.send({{portNamed(sound, "source"), static_cast<Node*>(nullptr)}});
    }
    events.send({{portNamed(sound, "children"), Nodes{&clip}}});
    world.soundSystem().renderFrame();

    std::set<std::uint64_t> others;
    for (const SoundSource* other : world.tree().playbacks().at(&clip).users) {
        others.insert(other->id());
    }
    others.erase(id);
    world.soundSystem().mute(std::move(others));

    events.send({{portNamed(clip, "startTime"), events.now()}, {portNamed(clip, "enabled"), true}});
    world.soundSystem().renderFrame();
}

} // namespace scenesound::core
