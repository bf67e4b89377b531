#include "renderer/engine/scheduled_events.h"

#include "nodes/time/time_dependent_node.h"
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

/// Whether a start, a stop, a pause or a resumption looks meant for a clock that starts at 0.
bool isLongAgo(const Event& event, double loadTime)
{
    constexpr double day = 86400;
    const auto* time = std::get_if<double>(&event.value);
    const std::string& field = event.target.node->type().field(event.target.field).name;
    return time != nullptr && field.ends_with("Time") && *time > 0 && *time < day && loadTime > day;
}

bool wasIgnored(const Event& event)
{
    const auto [target, field] = event.target;
    const auto* node = dynamic_cast<const TimeDependentNode*>(target);
    return node != nullptr && node->isFixedWhileActive(field) && node->isActive() &&
           node->value(field) != event.value;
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

std::string EventRequest::label() const
{
    return "the event for " + node + "." + field + " at " + toText(time) + " s";
}

ScheduledEvents::ScheduledEvents(std::vector<EventRequest> requests, Scene& scene,
                                 NodeFactory& factory, double loadTime)
    : scene_(scene)
{
    std::ranges::stable_sort(requests, {}, &EventRequest::time);

    SceneBuilder builder(scene, factory);
    for (const EventRequest& request : requests) {
        const double time = loadTime + request.time;
        pending_.push_back({time, resolveRequest(request, time, builder), request.label()});

        if (isLongAgo(pending_.back().event, loadTime)) {
            scene.diagnostics().warn(
                {}, request.label() + " names a time in 1970; 'now+1.5' counts from the event");
        }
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

    while (!pending_.empty() && pending_.front().time <= time) {
        reach(pending_.front().time);
        sendNextBatch();
    }
    reach(time);
}

void ScheduledEvents::sendNextBatch()
{
    const auto end = std::ranges::upper_bound(pending_, pending_.front().time, {}, &Pending::time);

    std::vector<Event> batch;
    std::ranges::transform(pending_.begin(), end, std::back_inserter(batch), &Pending::event);
    scene_.events().send(std::move(batch));

    for (auto sent = pending_.begin(); sent != end; ++sent) {
        if (wasIgnored(sent->event)) {
            scene_.diagnostics().warn({}, sent->label + " is ignored, as the node is active; send "
                                                        "stopTime=now and startTime=now with it");
        }
    }
    pending_.erase(pending_.begin(), end);
}

} // namespace scenesound
