#include "renderer/engine/scheduled_events.h"

#include "scenegraph/parsers/lexer.h"
#include "scenegraph/parsers/vrml_parser.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <cmath>

namespace scenesound {
namespace {

std::optional<double> toFiniteNumber(std::string_view text)
{
    Lexer lexer(text, {});
    const auto number = lexer.acceptNumber();
    return number && std::isfinite(*number) && lexer.atEnd() ? number : std::nullopt;
}

std::string listOfNames(const Scene& scene)
{
    constexpr std::size_t longest = 400;
    std::string list;
    for (const auto& node : scene.nodes()) {
        if (list.size() > longest) {
            return list + ", ...";
        }
        if (!node->name().empty()) {
            appendToList(list, node->name());
        }
    }
    return list.empty() ? "none" : list;
}

std::string listOfInputs(const NodeType& type)
{
    std::string list;
    for (const FieldDeclaration& field : type.fields()) {
        if (field.access == Access::InputOnly || field.access == Access::InputOutput) {
            appendToList(list, field.name);
        }
    }
    return list;
}

FieldValue parseEventValue(std::string_view text, FieldType type, double now, SceneBuilder& builder)
{
    constexpr std::string_view nowWord = "now";
    if (type == FieldType{Element::Time} && text.starts_with(nowWord)) {
        std::string offset(text.substr(nowWord.size()));
        std::erase(offset, ' ');
        if (const auto seconds = offset.empty() ? 0 : toFiniteNumber(offset)) {
            return now + *seconds;
        }
    }

    // A shell takes the quotes away.
    if (type.element == Element::String && !text.starts_with('"') && !text.starts_with('[')) {
        return type.isMultiple ? FieldValue(Strings{std::string(text)}) : std::string(text);
    }
    return parseVrmlValue(text, type, builder);
}

Event resolveRequest(const EventRequest& request, double now, SceneBuilder& builder)
{
    const std::string failure = "cannot send to " + request.node + "." + request.field + ": ";

    Node* node = builder.scene().findNode(request.node);
    if (node == nullptr) {
        throw ArgumentError(failure + "no node is named " + inQuotes(request.node) +
                            "; the scene's names are " + listOfNames(builder.scene()));
    }
    const auto field = node->type().findInput(request.field);
    if (!field) {
        throw ArgumentError(failure + node->type().name() + " has no such input; it has " +
                            listOfInputs(node->type()));
    }

    try {
        const FieldType type = node->type().field(*field).type;
        return {{node, *field}, parseEventValue(request.value, type, now, builder)};
    } catch (const Error& error) {
        throw ArgumentError(failure + error.what());
    }
}

} // namespace

EventRequest EventRequest::parse(std::string_view text)
{
    const std::size_t colon = text.find(':');
    const std::size_t equals = text.find('=', colon);
    const std::size_t dot = text.rfind('.', equals);
    const auto time = toFiniteNumber(text.substr(0, colon));
    if (equals == std::string_view::npos || dot == std::string_view::npos || dot < colon || !time ||
        *time < 0) {
        throw ArgumentError(inQuotes(text) + " is not of the form SECONDS:NODE.field=VALUE, as in "
                                             "1.5:Bell.startTime=now");
    }

    return {*time, std::string(trimmed(text.substr(colon + 1, dot - colon - 1))),
            std::string(trimmed(text.substr(dot + 1, equals - dot - 1))),
            std::string(trimmed(text.substr(equals + 1)))};
}

ScheduledEvents::ScheduledEvents(std::vector<EventRequest> requests, Scene& scene,
                                 NodeFactory& factory, double loadTime)
    : scene_(scene)
{
    std::ranges::stable_sort(requests, {}, &EventRequest::time);

    SceneBuilder builder(scene, factory);
    for (const EventRequest& request : requests) {
        const double time = loadTime + request.time;
        pending_.emplace_back(time, resolveRequest(request, time, builder));
    }
}

void ScheduledEvents::advanceTo(double time)
{
    EventLoop& events = scene_.events();
    const auto reach = [&events](double next) {
        if (next > events.now()) {
            events.advanceTo(next);
        }
    };

    while (!pending_.empty() && pending_.front().first <= time) {
        const double due = pending_.front().first;
        std::vector<Event> batch;
        for (; !pending_.empty() && pending_.front().first == due; pending_.pop_front()) {
            batch.push_back(std::move(pending_.front().second));
        }
        reach(due);
        events.send(std::move(batch));
    }
    reach(time);
}

} // namespace scenesound
