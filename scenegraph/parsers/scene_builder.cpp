#include "scenegraph/parsers/scene_builder.h"

#include <utility>

namespace scenesound {

SceneBuilder::SceneBuilder(Scene& scene, NodeFactory& factory) : scene_(scene), factory_(factory) {}

void SceneBuilder::warn(SourceLocation where, std::string text) const
{
    scene_.diagnostics().warn(where, std::move(text));
}

Node* SceneBuilder::createNode(std::string_view typeName, std::string_view name,
                               SourceLocation where)
{
    const bool isPrototype = prototypes_.contains(typeName);
    std::unique_ptr<Node> created = isPrototype ? nullptr : factory_.create(scene_, typeName);

    if (!created) {
        if (skippedTypes_.emplace(typeName).second) {
            warn(where, isPrototype
                            ? "prototypes are not supported; " + inQuotes(typeName) + " is skipped"
                            : "unknown node " + inQuotes(typeName) + " is skipped");
        }
        if (!name.empty()) {
            skippedNames_.emplace(name);
        }
        return nullptr;
    }

    Node& node = scene_.add(std::move(created), where);
    if (!name.empty()) {
        scene_.setName(node, name);
        if (const auto skipped = skippedNames_.find(name); skipped != skippedNames_.end()) {
            skippedNames_.erase(skipped);
        }
    }
    return &node;
}

Node* SceneBuilder::useNode(std::string_view name, SourceLocation where)
{
    const auto node = lookUp(name);
    if (!node) {
        warn(where, "USE " + inQuotes(name) + " is skipped: no earlier node has that name");
    }
    return node.value_or(nullptr);
}

std::optional<FieldIndex> SceneBuilder::findSettableField(const Node& node, std::string_view name,
                                                          SourceLocation where) const
{
    const auto field = node.type().find(name);
    if (!field) {
        warn(where, node.type().name() + " has no field " + inQuotes(name));
        return std::nullopt;
    }

    const Access access = node.type().field(*field).access;
    if (access == Access::InputOnly || access == Access::OutputOnly) {
        warn(where, node.type().name() + "'s " + inQuotes(name) +
                        " is only for events; its value is ignored");
        return std::nullopt;
    }
    return field;
}

std::optional<FieldIndex> SceneBuilder::declareField(Node& node, std::string_view name,
                                                     FieldType type, Access access,
                                                     SourceLocation where) const
{
    if (!node.type().isExtensible()) {
        warn(where,
             node.type().name() + " cannot declare fields; " + inQuotes(name) + " is skipped");
        return std::nullopt;
    }

    // A VRML97 Script may declare a name that X3D has since given to all Scripts. Its own wins.
    return node.declareField({std::string(name), type, access, initialValue(type)});
}

void SceneBuilder::warnOfBadValue(const Node& node, FieldIndex field, const Error& cause) const
{
    warn({cause.message().file, cause.message().line},
         "the value of " + node.type().name() + "'s " + inQuotes(node.type().field(field).name) +
             " is ignored: " + cause.what());
}

void SceneBuilder::declarePrototype(std::string_view name)
{
    prototypes_.emplace(name);
}

void SceneBuilder::declareUnit(std::string_view category, double factor, SourceLocation where) const
{
    if (factor != 1 && (category == "length" || category == "angle")) {
        warn(where, "UNIT is not supported; lengths are read as metres and angles as radians");
    }
}

void SceneBuilder::addRoute(const RouteNames& names, SourceLocation where)
{
    // Names are looked up now as well, since a later DEF may take them over.
    routes_.push_back(
        {{std::string(names.fromNode), std::string(names.fromField), lookUp(names.fromNode)},
         {std::string(names.toNode), std::string(names.toField), lookUp(names.toNode)},
         where});
}

void SceneBuilder::finish()
{
    for (const PendingRoute& route : std::exchange(routes_, {})) {
        connect(route);
    }
}

std::optional<Node*> SceneBuilder::lookUp(std::string_view name) const
{
    if (skippedNames_.contains(name)) {
        return nullptr;
    }
    if (Node* node = scene_.findNode(name)) {
        return node;
    }
    return std::nullopt;
}

Node* SceneBuilder::resolve(const RouteEnd& end, SourceLocation where) const
{
    const auto node = end.node ? end.node : lookUp(end.nodeName);
    if (!node) {
        warn(where, "ROUTE is skipped: no node is named " + inQuotes(end.nodeName));
    }
    return node.value_or(nullptr);
}

void SceneBuilder::connect(const PendingRoute& route) const
{
    Node* from = resolve(route.from, route.where);
    Node* to = resolve(route.to, route.where);
    if (from == nullptr || to == nullptr) {
        return;
    }

    const auto skip = [&](const std::string& cause) {
        warn(route.where, "ROUTE is skipped: " + cause);
    };
    const auto output = from->type().findOutput(route.from.fieldName);
    if (!output) {
        skip(from->label() + " has no output " + inQuotes(route.from.fieldName));
        return;
    }
    const auto input = to->type().findInput(route.to.fieldName);
    if (!input) {
        skip(to->label() + " has no input " + inQuotes(route.to.fieldName));
        return;
    }
    const FieldType sent = from->type().field(*output).type;
    const FieldType taken = to->type().field(*input).type;
    if (sent != taken) {
        skip("it joins an " + sent.name() + " to an " + taken.name());
        return;
    }

    from->addRoute(*output, {to, *input});
}

} // namespace scenesound
