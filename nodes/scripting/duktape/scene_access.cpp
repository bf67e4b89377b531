#include "nodes/scripting/duktape/scene_access.h"

#include "scenegraph/url_list.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {
namespace {

/// About what a node takes, with its pattern.
constexpr std::size_t bytesPerNode = 512;

constexpr FieldType manyNodes{Element::Node, true};
constexpr FieldType manyStrings{Element::String, true};

std::string_view textAt(duk_context* thread, duk_idx_t index)
{
    duk_size_t length = 0;
    const char* text = duk_to_lstring(thread, index, &length);
    return {text, length};
}

void putText(duk_context* thread, const char* key, std::string_view text)
{
    duk_push_lstring(thread, text.data(), text.size());
    duk_put_prop_string(thread, -2, key);
}

void putNumber(duk_context* thread, const char* key, double number)
{
    duk_push_number(thread, number);
    duk_put_prop_string(thread, -2, key);
}

} // namespace

template <SceneAccess::Function Member>
void SceneAccess::addFunction(duk_context* thread, const char* name, duk_idx_t argumentCount)
{
    const auto call = [](duk_context* caller) -> duk_ret_t {
        const duk_idx_t arguments = duk_get_top(caller);
        duk_push_heap_stash(caller);
        duk_get_prop_string(caller, -1, "access");
        auto& self = *static_cast<SceneAccess*>(duk_require_pointer(caller, -1));
        duk_pop_2(caller);

        std::string cause;
        try {
            (self.*Member)(caller);
            return duk_get_top(caller) > arguments ? 1 : 0;
        } catch (const Error& error) {
            cause = error.what();
        }
        return duk_generic_error(caller, "%s", cause.c_str());
    };
    duk_push_c_function(thread, call, argumentCount);
    duk_put_prop_string(thread, -2, name);
}

void SceneAccess::pushHostObject(duk_context* thread)
{
    duk_push_heap_stash(thread);
    duk_push_pointer(thread, this);
    duk_put_prop_string(thread, -2, "access");
    duk_pop(thread);

    duk_push_object(thread);
    addFunction<&SceneAccess::read>(thread, "read", 2);
    addFunction<&SceneAccess::write>(thread, "write", 3);
    addFunction<&SceneAccess::publish>(thread, "publish", 3);
    addFunction<&SceneAccess::route>(thread, "route", 5);
    addFunction<&SceneAccess::create>(thread, "create", 1);
    addFunction<&SceneAccess::open>(thread, "open", 1);
    addFunction<&SceneAccess::request>(thread, "request", 3);
    addFunction<&SceneAccess::find>(thread, "find", 3);
    addFunction<&SceneAccess::roots>(thread, "roots", 1);
    addFunction<&SceneAccess::describe>(thread, "describe", 1);
    addFunction<&SceneAccess::state>(thread, "state", 0);
    addFunction<&SceneAccess::print>(thread, "print", 1);
    addFunction<&SceneAccess::warn>(thread, "warn", 1);
    putText(thread, "version", SCENESOUND_VERSION);
}

void SceneAccess::finishCall()
{
    for (Event& event : std::exchange(waitingEvents_, {})) {
        EventLoop::deliver(event.target, std::move(event.value));
    }
    for (const UrlRequest& waiting : std::exchange(waitingRequests_, {})) {
        try {
            if (auto nodes = createFromUrls(waiting.urls)) {
                EventLoop::deliver(waiting.target, std::move(*nodes));
            }
        } catch (const LimitError& refusal) {
            script_->warn(script_->label() + " cannot load its file: " + refusal.what());
            break;
        }
    }
    scene_.events().startAdopted();
}

void SceneAccess::pushValue(duk_context* thread, const Node& node, FieldIndex field,
                            const FieldValue& value)
{
    // A copy, since pushing may run a script's code, and that may set the field.
    const FieldDeclaration& declaration = node.type().field(field);
    FieldValue converted = value;
    scale(converted, 1 / document().units.factorOf(declaration.quantity));
    bridge_.push(thread, converted, declaration.type);
}

/// (node, field) gives the value.
void SceneAccess::read(duk_context* thread)
{
    const auto [node, field] = readPort(thread);
    pushValue(thread, *node, field, node->value(field));
}

/// (node, field, value) sends an event.
void SceneAccess::write(duk_context* thread)
{
    const Port port = readPort(thread);
    const FieldDeclaration& field = port.node->type().field(port.field);
    std::optional<FieldValue> value = readValue(thread, port);
    if (!value || field.access == Access::OutputOnly) {
        return;
    }

    // A prototype may call a url anything, so all that could be one waits.
    if (field.type != manyStrings && field.name != "load") {
        EventLoop::deliver(port, std::move(*value));
    } else if (const auto earlier = std::ranges::find(waitingEvents_, port, &Event::target);
               earlier != waitingEvents_.end()) {
        earlier->value = std::move(*value);
    } else {
        waitingEvents_.push_back({port, std::move(*value)});
    }
}

/// (script, field, value) sets one of the running script's own fields.
void SceneAccess::publish(duk_context* thread)
{
    const Port port = readPort(thread);
    std::optional<FieldValue> value = readValue(thread, port);
    if (value && port.node == script_) {
        script_->publish(port.field, std::move(*value));
    }
}

/// (from, output, to, input, adds)
void SceneAccess::route(duk_context* thread)
{
    const auto [output, input] = findRouteEnds(bridge_.readNode(thread, 0), textAt(thread, 1),
                                               bridge_.readNode(thread, 2), textAt(thread, 3));
    if (duk_to_boolean(thread, 4) != 0) {
        bridge_.sandbox().charge(bytesPerNode / 4);
        output.node->addRoute(output.field, input);
    } else {
        output.node->removeRoute(output.field, input);
    }
}

/// (text) gives the top-level nodes.
void SceneAccess::create(duk_context* thread)
{
    const std::string_view text = textAt(thread, 0);
    bridge_.sandbox().charge(text.size() + bytesPerNode);

    const std::size_t depth = script_->scope()->depth();
    const auto snippet =
        scene_.documents().parseSnippet(std::string(text), document(), script_->location());
    bridge_.sandbox().charge(scene_.documents().measure(snippet->content, depth).nodes *
                             bytesPerNode);
    bridge_.push(thread, scene_.create(*snippet, depth), manyNodes);
}

/// (urls) gives the top-level nodes.
void SceneAccess::open(duk_context* thread)
{
    const std::size_t before = scene_.nodeCount();
    const auto nodes = createFromUrls(std::get<Strings>(bridge_.read(thread, 0, manyStrings)));
    bridge_.sandbox().charge((scene_.nodeCount() - before) * bytesPerNode);
    bridge_.push(thread, nodes.value_or(Nodes()), manyNodes);
}

/// (urls, node, input) sends the top-level nodes there after the call.
void SceneAccess::request(duk_context* thread)
{
    constexpr std::size_t mostRequests = 1000;

    Node& node = bridge_.readNode(thread, 1);
    const auto input = node.type().findInput(textAt(thread, 2));
    if (!input || node.type().field(*input).type != manyNodes) {
        throw Error(node.label() + " has no MFNode input " + inQuotes(textAt(thread, 2)));
    }
    if (waitingRequests_.size() == mostRequests) {
        throw Error("one call may ask for " + std::to_string(mostRequests) + " files at most");
    }
    Strings urls = std::get<Strings>(bridge_.read(thread, 0, manyStrings));
    waitingRequests_.push_back({std::move(urls), {&node, *input}});
}

/// (node, name, isExported) gives the node of that name in the scope of the first, or null.
void SceneAccess::find(duk_context* thread)
{
    const Scope* scope = bridge_.readNode(thread, 0).scope();
    const Scope& searched = scope != nullptr ? *scope : scene_.mainScope();
    const std::string_view name = textAt(thread, 1);
    bridge_.pushNode(thread, duk_to_boolean(thread, 2) != 0 ? searched.findExported(name)
                                                            : searched.find(name));
}

/// (node) gives the top-level nodes of its scope, or null for the main one, whose may change.
void SceneAccess::roots(duk_context* thread)
{
    const Scope* scope = bridge_.readNode(thread, 0).scope();
    if (scope == nullptr || scope == &scene_.mainScope()) {
        duk_push_null(thread);
    } else {
        bridge_.push(thread, scope->roots(), manyNodes);
    }
}

/// (value) gives a node's DEF name, or null for anything else.
void SceneAccess::describe(duk_context* thread)
{
    if (const Node* node = bridge_.findNode(thread, 0)) {
        bridge_.push(thread, std::string(node->name()), {Element::String});
    } else {
        duk_push_null(thread);
    }
}

void SceneAccess::state(duk_context* thread)
{
    duk_push_object(thread);
    putNumber(thread, "time", scene_.events().now());
    putNumber(thread, "frameRate", 1 / scene_.events().stepInterval());
    putText(thread, "worldUrl", scene_.file());
    putText(thread, "fileUrl", document().file);
    bridge_.pushNode(thread, &scene_.root());
    duk_put_prop_string(thread, -2, "root");
}

void SceneAccess::print(duk_context* thread)
{
    scene_.diagnostics().print(script_->location(), textAt(thread, 0));
}

void SceneAccess::warn(duk_context* thread)
{
    constexpr std::size_t longest = 300;
    script_->warn(script_->label() + " " + std::string(textAt(thread, 0).substr(0, longest)));
}

Port SceneAccess::readPort(duk_context* thread) const
{
    Node& node = bridge_.readNode(thread, 0);
    const duk_uint32_t index = duk_to_uint32(thread, 1);
    if (index >= node.type().fields().size()) {
        throw Error(node.label() + " has no such field");
    }
    return {&node, static_cast<FieldIndex>(index)};
}

/// Nothing, and a warning, for a value such as NaN. Players pass that on, so scripts do not expect
/// to be interrupted by it.
std::optional<FieldValue> SceneAccess::readValue(duk_context* thread, Port port)
{
    const FieldDeclaration& field = port.node->type().field(port.field);
    try {
        FieldValue value = bridge_.read(thread, 2, field.type);
        scale(value, document().units.factorOf(field.quantity));
        if (const auto* texts = std::get_if<Strings>(&value);
            texts != nullptr && isRemote(document().file)) {
            for (const std::string& text : *texts) {
                scene_.resolver().attribute(text, document().file);
            }
        }
        return value;
    } catch (const UnusableNumber& fault) {
        script_->warn(script_->label() + " has a value for " + inQuotes(field.name) +
                      " that is ignored: " + fault.what());
        return std::nullopt;
    }
}

const Document& SceneAccess::document() const
{
    return *script_->scope()->blueprint().document;
}

std::optional<Nodes> SceneAccess::createFromUrls(const Strings& urls)
{
    const Document* file = nullptr;
    tryUrls(urls, [&](std::string_view url) {
        file = &scene_.documents().open(url, document().file);
    }).report(*script_);

    if (file == nullptr) {
        return std::nullopt;
    }
    return scene_.create(*file, script_->scope()->depth());
}

} // namespace scenesound::core
