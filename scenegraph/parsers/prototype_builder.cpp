// The DocumentBuilder's PROTO, EXTERNPROTO and IS.

#include "scenegraph/parsers/document_builder.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// "set_x" and "x_changed" name one direction each of an inputOutput field `x`.
std::optional<FieldIndex> findUnderAnyName(const NodeType& type, std::string_view name)
{
    if (const auto field = type.find(name)) {
        return field;
    }
    return name.ends_with("_changed") ? type.findOutput(name) : type.findInput(name);
}

} // namespace

const NodeType* DocumentBuilder::findType(std::string_view name) const
{
    const auto level = std::find_if(levels_.rbegin(), levels_.rend(), [name](const Level& open) {
        return open.prototypes.contains(name);
    });
    if (level != levels_.rend()) {
        return &library_.typeOf(*level->prototypes.find(name)->second);
    }
    for (const Document* file = document_.parent.get(); file != nullptr;
         file = file->parent.get()) {
        if (const auto found = file->prototypes.find(name); found != file->prototypes.end()) {
            return &library_.typeOf(*found->second);
        }
    }
    const auto standard = library_.types().find(name);
    return standard != library_.types().end() ? &standard->second : nullptr;
}

void DocumentBuilder::beginPrototype(std::string_view name, SourceLocation where)
{
    checkNodes(library_.limits(), ++patternCount_, where);

    Prototype& prototype = document_.ownedPrototypes.emplace_back(name);
    prototype.body.document = &document_;
    prototype.body.top.location = where;
    levels_.push_back({&prototype.body, &prototype});
    levels_.back().isInInterface = true;
}

void DocumentBuilder::beginPrototypeBody()
{
    closeDefault();
    levels_.back().isInInterface = false;
}

/// Notes where the nodes of the last field's default end. Named ones may be in use elsewhere too.
void DocumentBuilder::closeDefault()
{
    const Level& level = levels_.back();
    if (!level.isInInterface || level.prototype->defaults.empty()) {
        return;
    }

    Prototype::Default& last = level.prototype->defaults.back();
    const auto& nodes = level.blueprint->nodes;
    const auto isNamed = [](const NodePattern& pattern) { return !pattern.name.empty(); };
    if (static_cast<std::size_t>(last.field) + 1 == level.prototype->type.fields().size() &&
        std::none_of(nodes.begin() + static_cast<std::ptrdiff_t>(last.first), nodes.end(),
                     isNamed)) {
        last.end = nodes.size();
    }
}

void DocumentBuilder::endPrototype(std::optional<Strings> urls)
{
    Prototype& prototype = *levels_.back().prototype;
    closeLevel();
    prototype.externalUrls = std::move(urls);

    // In XML an instance goes where its first node would, unless it says otherwise.
    if (const NodeType* first = prototype.body.firstNodeType()) {
        prototype.type.setContainerField(first->containerField());
    }

    levels_.back().prototypes.insert_or_assign(prototype.type.name(), &prototype);
    if (levels_.size() == 1) {
        document_.prototypes.insert_or_assign(prototype.type.name(), &prototype);
        if (document_.firstPrototype == nullptr && !prototype.externalUrls) {
            document_.firstPrototype = &prototype;
        }
    }
}

void DocumentBuilder::connect(const NodePattern& node, std::string_view fieldName,
                              std::string_view interfaceName, SourceLocation where)
{
    const auto skip = [&](const std::string& cause) { warn(where, "IS is skipped: " + cause); };

    const Level& level = levels_.back();
    if (level.prototype == nullptr || level.isInInterface) {
        skip("it stands in no prototype's body");
        return;
    }
    NodeType& interface = level.prototype->type;
    const auto innerIndex = findUnderAnyName(*node.type, fieldName);
    const auto outerIndex = findUnderAnyName(interface, interfaceName);
    if (!innerIndex || !outerIndex) {
        skip(!innerIndex ? node.type->name() + " has no field " + inQuotes(fieldName)
                         : "PROTO " + inQuotes(interface.name()) + " has no field " +
                               inQuotes(interfaceName));
        return;
    }

    const FieldDeclaration& inner = node.type->field(*innerIndex);
    FieldDeclaration& outer = interface.field(*outerIndex);
    if (inner.type != outer.type) {
        skip("it joins the " + inner.type.name() + " " + inQuotes(fieldName) + " to the " +
             outer.type.name() + " " + inQuotes(interfaceName));
        return;
    }

    const bool isWhole = node.type->find(fieldName) && interface.find(interfaceName);
    const bool namesOutput = fieldName.ends_with("_changed") || interfaceName.ends_with("_changed");
    const Connection connection{
        &node,
        *innerIndex,
        *outerIndex,
        isWhole && inner.isSettable() && outer.isSettable(),
        (isWhole || !namesOutput || !outer.isOutput()) && inner.isInput() && outer.isInput(),
        (isWhole || namesOutput || !outer.isInput()) && inner.isOutput() && outer.isOutput()};
    if (!connection.setsValue && !connection.passesIn && !connection.passesOut) {
        skip("no value or event can pass between " + inQuotes(fieldName) + " and " +
             inQuotes(interfaceName));
        return;
    }
    level.blueprint->connections.push_back(connection);

    // Only now is it known that the interface's field is a length or an angle.
    if (outer.quantity == Quantity::None && inner.quantity != Quantity::None) {
        outer.quantity = inner.quantity;
        document_.units.convert(outer.defaultValue, outer);
    }
}

} // namespace scenesound::core
