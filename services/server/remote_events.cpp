#include "services/server/remote_events.h"

#include "nodes/navigation/viewpoint.h"
#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "nodes/scripting/script.h"
#include "renderer/engine/event_values.h"
#include "renderer/engine/node_catalog.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

bool isUrlField(const Port& port)
{
    const std::string& name = port.node->type().field(port.field).name;
    return name == "url" || name.ends_with("Url");
}

/// By routes and prototypes, and through scripts, which may pass anything on to any output.
bool mayReachUrl(const Scene& scene, const Port& input)
{
    std::multimap<const Node*, std::pair<Port, Port>> linksBySender;
    for (const auto& link : scene.links()) {
        linksBySender.emplace(link.first.node, link);
    }

    std::set<Port> reached{input};
    for (std::vector<Port> frontier{input}; !frontier.empty();) {
        const Port port = frontier.back();
        frontier.pop_back();
        const bool isScript = dynamic_cast<const Script*>(port.node) != nullptr;
        for (auto [entry, end] = linksBySender.equal_range(port.node); entry != end; ++entry) {
            const auto [from, to] = entry->second;
            if ((isScript || from == port) && reached.insert(to).second) {
                frontier.push_back(to);
            }
        }
    }
    return std::ranges::any_of(reached, isUrlField);
}

FieldValue readRemoteValue(RemoteArguments& arguments, FieldType type, Scene& scene)
{
    if (type.holdsNodes()) {
        throw Error("a client cannot send nodes");
    }
    if (type == FieldType{Element::String, true} && arguments.count() != 1) {
        Strings texts;
        while (!arguments.isEmpty()) {
            texts.push_back(arguments.spelt("the value"));
        }
        return texts;
    }

    // Triggers come as often without an argument as with one.
    if (arguments.isEmpty() && type == FieldType{Element::Time}) {
        return scene.events().now();
    }
    std::string text;
    do {
        const std::string word = arguments.spelt("the value");
        const bool isDigitForBool = type.element == Element::Bool && isOneOf(word, {"0", "1"});
        appendToList(text, isDigitForBool ? (word == "0" ? "FALSE" : "TRUE") : word, " ");
    } while (!arguments.isEmpty());

    const bool needsBrackets =
        type.isMultiple && type.element != Element::String && !trimmed(text).starts_with('[');
    return parseEventValue(needsBrackets ? "[" + text + "]" : text, type, scene.events().now(),
                           scene);
}

} // namespace

void sendRemoteEvent(Scene& scene, RemoteArguments arguments)
{
    const std::string& target = arguments.text("NODE.field");
    const std::size_t dot = target.rfind('.');
    if (dot == std::string::npos) {
        throw Error(inQuotes(target) + " is not of the form NODE.field, as in Bell.startTime");
    }

    // A catalog takes as long to make as the scene is large.
    const std::string name = target.substr(0, dot);
    Node* named = scene.mainScope().find(name);
    Node& node = named != nullptr ? *named : NodeCatalog::ofNamed(scene).find(name);

    bool isText = false;
    Event event = makeEvent(node, name, target.substr(dot + 1), [&](FieldType type) {
        isText = type.element == Element::String;
        return readRemoteValue(arguments, type, scene);
    });
    if (isText && mayReachUrl(scene, event.target)) {
        throw Error("cannot send to " + target + ": a client cannot change a url");
    }
    scene.events().send({std::move(event)});
}

void touchRemotely(Scene& scene, RemoteArguments arguments)
{
    const std::string& name = arguments.text("the TouchSensor's name");
    arguments.finish();

    auto& sensor =
        static_cast<TouchSensor&>(NodeCatalog::of<TouchSensor>(scene, "TouchSensor").find(name));
    if (!sensor.isEnabled()) {
        throw Error("the sensor is disabled");
    }
    sensor.press();
    sensor.release();
}

bool bindViewpointNamed(Scene& scene, std::string_view name)
{
    const NodeCatalog viewpoints = NodeCatalog::of<Viewpoint>(scene, "Viewpoint");
    if (!viewpoints.knows(name)) {
        return false;
    }
    scene.events().send({static_cast<Viewpoint&>(viewpoints.find(name)).bindEvent()});
    return true;
}

} // namespace scenesound::core
