// The DocumentBuilder's nodes, fields and names. Its prototypes are in prototype_builder.cpp.

#include "scenegraph/parsers/document_builder.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {

DocumentBuilder::DocumentBuilder(Document& document, DocumentLibrary& library,
                                 UnknownNames unknownNames)
    : document_(document), library_(library), unknownNames_(unknownNames)
{
    document.content.document = &document;
    document.content.top.location = {document.file};
    levels_.push_back({&document.content});
}

void DocumentBuilder::warn(SourceLocation where, std::string text) const
{
    library_.diagnostics().warn(where, std::move(text));
}

NodePattern* DocumentBuilder::createNode(std::string_view typeName, std::string_view name,
                                         SourceLocation where)
{
    if (const NodeType* type = findType(typeName)) {
        return &addPattern(type, name, where);
    }

    if (skippedTypes_.emplace(typeName).second) {
        warn(where, "unknown node " + inQuotes(typeName) + " is skipped");
    }
    if (!name.empty()) {
        levels_.back().blueprint->names.insert_or_assign(std::string(name), nullptr);
    }
    return nullptr;
}

NodePattern& DocumentBuilder::addPattern(const NodeType* type, std::string_view name,
                                         SourceLocation where)
{
    checkNodes(library_.limits(), ++patternCount_, where);

    Blueprint& blueprint = *levels_.back().blueprint;
    NodePattern& pattern = blueprint.nodes.emplace_back();
    pattern.type = type;
    pattern.location = where;
    pattern.index = static_cast<std::uint32_t>(blueprint.nodes.size() - 1);
    if (!name.empty()) {
        pattern.name = blueprint.names.insert_or_assign(std::string(name), &pattern).first->first;
    }
    return pattern;
}

const NodePattern* DocumentBuilder::useNode(std::string_view name, SourceLocation where)
{
    if (unknownNames_ == UnknownNames::AreSkipped &&
        !levels_.back().blueprint->names.contains(name)) {
        warn(where, "USE " + inQuotes(name) + " is skipped: no earlier node has that name");
        return nullptr;
    }
    return refer(name, "USE", where);
}

/// Names are looked up at once where they can be, since a later DEF may take them over.
const NodePattern* DocumentBuilder::refer(std::string_view name, std::string_view statement,
                                          SourceLocation where)
{
    Level& level = levels_.back();
    if (const auto found = level.blueprint->names.find(name);
        found != level.blueprint->names.end()) {
        return found->second;
    }
    if (unknownNames_ == UnknownNames::AreLookedUpOutside && statement == "USE" &&
        level.prototype == nullptr) {
        return &addPattern(nullptr, name, where);
    }
    level.openNames.push_back({std::string(name), std::string(statement), where, {}});
    return &level.openNames.back().standIn;
}

std::optional<FieldIndex> DocumentBuilder::findSettableField(const NodePattern& node,
                                                             std::string_view name,
                                                             SourceLocation where) const
{
    const auto field = node.type->find(name);
    if (!field) {
        warn(where, node.type->name() + " has no field " + inQuotes(name));
        return std::nullopt;
    }
    if (!node.type->field(*field).isSettable()) {
        warn(where, node.type->name() + "'s " + inQuotes(name) +
                        " is only for events; its value is ignored");
        return std::nullopt;
    }
    return field;
}

std::optional<FieldIndex> DocumentBuilder::declareField(NodePattern& node, std::string_view name,
                                                        FieldType type, Access access,
                                                        SourceLocation where)
{
    FieldDeclaration declaration{std::string(name), type, access, initialValue(type)};
    if (&node == &top()) {
        closeDefault();
        Prototype* prototype = levels_.back().prototype;
        return prototype != nullptr ? prototype->type.addField(std::move(declaration))
                                    : std::optional<FieldIndex>();
    }

    if (!node.type->isExtensible()) {
        warn(where,
             node.type->name() + " cannot declare fields; " + inQuotes(name) + " is skipped");
        return std::nullopt;
    }
    NodeType*& ownType = ownTypes_[&node];
    if (ownType == nullptr) {
        ownType = &document_.ownedTypes.emplace_back(*node.type);
        node.type = ownType;
    }

    // A VRML97 Script may declare a name that X3D has since given to all Scripts. Its own wins.
    return ownType->addField(std::move(declaration));
}

void DocumentBuilder::setValue(NodePattern& node, FieldIndex field, FieldValue value)
{
    document_.units.convert(value, node.type->field(field));
    if (&node == &top()) {
        levels_.back().prototype->type.field(field).defaultValue = std::move(value);
        return;
    }

    const auto earlier = std::ranges::find(node.values, field, &NodePattern::Value::field);
    if (earlier != node.values.end()) {
        earlier->value = std::move(value);
    } else {
        node.values.push_back({field, std::move(value)});
    }
}

void DocumentBuilder::warnOfBadValue(const NodePattern& node, FieldIndex field,
                                     const Error& cause) const
{
    warn({cause.message().file, cause.message().line}, "the value of " + node.type->name() + "'s " +
                                                           inQuotes(node.type->field(field).name) +
                                                           " is ignored: " + cause.what());
}

void DocumentBuilder::beginNodes(NodePattern& node, FieldIndex field)
{
    if (&node == &top()) {
        const std::size_t next = levels_.back().blueprint->nodes.size();
        levels_.back().prototype->defaults.push_back({field, next, next});
    } else if (!node.holdings.empty() || node.type->prototype() != nullptr) {
        node.holdings.push_back({field, nullptr});
    }
}

void DocumentBuilder::addNode(NodePattern& parent, FieldIndex field, const NodePattern* child)
{
    // A prototype's body must keep the place of its first node, even if that is skipped.
    if (child != nullptr || (&parent == &top() && field == Blueprint::rootField)) {
        parent.holdings.push_back({field, child});
    }
}

void DocumentBuilder::declareUnit(std::string_view category, double factor, SourceLocation where)
{
    if (!(factor > 0) || !std::isfinite(factor)) {
        warn(where, "UNIT is skipped: its factor must be a number above 0");
    } else if (category == "length") {
        document_.units.length = factor;
    } else if (category == "angle") {
        document_.units.angle = factor;
    } else if (category != "force" && category != "mass") {
        warn(where, "UNIT is skipped: " + inQuotes(category) +
                        " is none of angle, force, length and mass");
    }
}

void DocumentBuilder::addRoute(const RouteNames& names, SourceLocation where)
{
    levels_.back().blueprint->routes.push_back(
        {refer(names.fromNode, "ROUTE", where), refer(names.toNode, "ROUTE", where),
         std::string(names.fromField), std::string(names.toField), where});
}

void DocumentBuilder::addExport(std::string_view localName, std::string_view exportedName,
                                SourceLocation where)
{
    levels_.back().blueprint->exports.insert_or_assign(
        std::string(exportedName.empty() ? localName : exportedName),
        refer(localName, "EXPORT", where));
}

void DocumentBuilder::addImport(std::string_view inlineName, std::string_view exportedName,
                                std::string_view localName, SourceLocation where)
{
    const NodePattern* inlineNode = refer(inlineName, "IMPORT", where);
    const NodePattern& standIn =
        addPattern(nullptr, localName.empty() ? exportedName : localName, where);
    levels_.back().blueprint->imports.push_back({&standIn, inlineNode, std::string(exportedName)});
}

void DocumentBuilder::finish()
{
    closeLevel();
}

/// Puts the nodes that came later in the place of the open names, and drops what names none.
void DocumentBuilder::closeLevel()
{
    Blueprint& blueprint = *levels_.back().blueprint;

    std::unordered_map<const NodePattern*, const NodePattern*> meanings;
    for (const OpenName& open : levels_.back().openNames) {
        const auto found = blueprint.names.find(open.name);
        if (found == blueprint.names.end()) {
            warn(open.where,
                 open.statement + " is skipped: no node is named " + inQuotes(open.name));
        }
        meanings[&open.standIn] = found != blueprint.names.end() ? found->second : nullptr;
    }

    // Returns whether the pattern is lost.
    const auto settle = [&meanings](const NodePattern*& pattern) {
        if (pattern != nullptr && pattern->type == nullptr && meanings.contains(pattern)) {
            pattern = meanings.at(pattern);
        }
        return pattern == nullptr;
    };
    const auto settleHoldings = [&](NodePattern& holder) {
        std::erase_if(holder.holdings, [&](NodePattern::Holding& holding) {
            return holding.node != nullptr && settle(holding.node);
        });
    };

    if (!meanings.empty()) {
        settleHoldings(blueprint.top);
        std::ranges::for_each(blueprint.nodes, settleHoldings);
    }
    std::erase_if(blueprint.routes,
                  [&](RoutePattern& route) { return settle(route.from) || settle(route.to); });
    for (auto entry = blueprint.exports.begin(); entry != blueprint.exports.end();) {
        entry = settle(entry->second) ? blueprint.exports.erase(entry) : std::next(entry);
    }
    std::erase_if(blueprint.imports, [&](Import& import) {
        const bool isLost = settle(import.inlineNode);
        const bool isInline =
            !isLost && import.inlineNode->type != nullptr && import.inlineNode->type->loadsScene();
        if (!isLost && !isInline) {
            warn(import.standIn->location,
                 "IMPORT is skipped: " + inQuotes(import.inlineNode->name) + " is no Inline");
        }
        return !isInline;
    });
    levels_.pop_back();
}

} // namespace scenesound::core
