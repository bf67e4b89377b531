#include "scenegraph/scope.h"

#include "scenegraph/proto_instance.h"
#include "scenegraph/scene.h"
#include "scenegraph/unit_converter.h"

#include <algorithm>

namespace scenesound::core {
namespace {

bool isGiven(const NodePattern& instance, FieldIndex field)
{
    return std::ranges::find(instance.holdings, field, &NodePattern::Holding::field) !=
           instance.holdings.end();
}

/// Whether an instance has nodes of its own for a field, and so no use for the default ones.
bool overrides(const Node& instance, FieldIndex field)
{
    const auto isPassedIn = [&](const Connection& connection) {
        return connection.node == instance.pattern() && connection.field == field &&
               connection.setsValue;
    };
    return isGiven(*instance.pattern(), field) ||
           std::ranges::any_of(instance.scope()->blueprint().connections, isPassedIn);
}

} // namespace

Scope::Scope(Scene& scene, const Blueprint& blueprint, Node* owner, std::size_t depth)
    : scene_(scene), document_(blueprint.document->shared_from_this()), blueprint_(blueprint),
      owner_(owner), depth_(depth)
{
}

Scope::~Scope()
{
    scene_.nodeCount_ -= countedNodes_;
    scene_.copiedBytes_ -= copiedBytes_;
}

Nodes Scope::populate(const Scope* outer)
{
    outer_ = outer;
    makeNodes();
    passInterfaceValues();

    // What is imported must be there before it can be USEd.
    for (const Import& import : blueprint_.imports) {
        if (Node* inlineNode = nodeOf(*import.inlineNode)) {
            inlineNode->expand();
        }
        if (nodeOf(*import.standIn) == nullptr && nodeOf(*import.inlineNode) != nullptr &&
            nodeOf(*import.inlineNode)->innerScope() != nullptr) {
            scene_.diagnostics().warn(import.standIn->location,
                                      "IMPORT is skipped: the file of " +
                                          nodeOf(*import.inlineNode)->label() + " exports no " +
                                          inQuotes(import.exportedName));
        }
    }

    for (const NodePattern& pattern : blueprint_.nodes) {
        if (Node* node = nodes_[pattern.index].get()) {
            fill(*node, pattern);
            scene_.events().adopt(*node);
            node->expand();
        }
    }
    for (const RoutePattern& route : blueprint_.routes) {
        connect(route);
    }

    Nodes topLevel = roots();
    outer_ = nullptr;
    isPopulated_ = true;
    return topLevel;
}

Nodes Scope::roots() const
{
    Nodes roots;
    for (const auto& [field, pattern] : blueprint_.top.holdings) {
        if (field == Blueprint::rootField && pattern != nullptr && nodeOf(*pattern) != nullptr) {
            roots.push_back(nodeOf(*pattern));
        }
    }
    return roots;
}

void Scope::makeNodes()
{
    const SourceLocation where = owner_ != nullptr ? owner_->location() : blueprint_.top.location;
    const Limits& limits = scene_.limits();
    const Expansion expansion = scene_.documents().measure(blueprint_, depth_);
    checkExpansionDepth(limits, depth_ + expansion.depth, where);
    checkNodes(limits, scene_.nodeCount_ + expansion.nodes, where);

    countedNodes_ = blueprint_.nodes.size();
    scene_.nodeCount_ += countedNodes_;

    std::vector<bool> isUnused(blueprint_.nodes.size());
    if (const Prototype* prototype = owner_ != nullptr ? owner_->type().prototype() : nullptr) {
        for (const auto& [field, first, end] : prototype->defaults) {
            if (overrides(*owner_, field)) {
                std::fill_n(isUnused.begin() + static_cast<std::ptrdiff_t>(first), end - first,
                            true);
            }
        }
    }

    nodes_.resize(blueprint_.nodes.size());
    for (const NodePattern& pattern : blueprint_.nodes) {
        if (pattern.type == nullptr && outer_ != nullptr && nodeOf(pattern) == nullptr) {
            scene_.diagnostics().warn(pattern.location, "USE " + inQuotes(pattern.name) +
                                                            " is skipped: no node has that name");
        }
        if (pattern.type == nullptr || isUnused[pattern.index]) {
            continue;
        }
        std::unique_ptr<Node>& node = nodes_[pattern.index];
        node = pattern.type->prototype() != nullptr
                   ? std::make_unique<ProtoInstance>(scene_, *pattern.type)
                   : scene_.factory().create(scene_, *pattern.type);
        node->pattern_ = &pattern;
        node->scope_ = this;
    }
}

void Scope::passInterfaceValues()
{
    for (const auto& [field, pattern] : blueprint_.top.holdings) {
        if (field != Blueprint::rootField && pattern != nullptr && nodeOf(*pattern) != nullptr &&
            !overrides(*owner_, field)) {
            owner_->initializeChild(field, *nodeOf(*pattern));
        }
    }

    for (const Connection& connection : blueprint_.connections) {
        Node* node = nodeOf(*connection.node);
        if (node != nullptr && connection.passesOut) {
            node->addRoute(connection.field, {owner_, connection.interfaceField});
        }
        if (node != nullptr && connection.setsValue) {
            const FieldValue& value = owner_->value(connection.interfaceField);
            copiedBytes_ += bytesOf(value);
            scene_.countCopiedBytes(bytesOf(value), owner_->location());
            node->initialize(connection.field, value);
        }
    }
}

void Scope::fill(Node& node, const NodePattern& pattern) const
{
    for (const auto& [field, held] : pattern.holdings) {
        if (held == nullptr) {
            node.initialize(field, initialValue(node.type().field(field).type));
        } else if (Node* child = nodeOf(*held)) {
            node.initializeChild(field, *child);
        }
    }
}

void Scope::connect(const RoutePattern& route)
{
    Node* from = nodeOf(*route.from);
    Node* to = nodeOf(*route.to);
    if (from == nullptr || to == nullptr) {
        return;
    }

    try {
        auto [output, input] = findRouteEnds(*from, route.output, *to, route.input);
        if (auto converter = UnitConverter::between(output, input, document_->units)) {
            converter->scope_ = this;
            converter->addRoute(UnitConverter::valueField, input);
            input = {nodes_.emplace_back(std::move(converter)).get(), UnitConverter::inputField};
        }
        from->addRoute(output.field, input);
    } catch (const Error& error) {
        scene_.diagnostics().warn(route.location, std::string("ROUTE is skipped: ") + error.what());
    }
}

void Scope::connectImportsOf(const Node& inlineNode)
{
    const auto isImported = [&](const NodePattern* pattern) {
        const Import* import = importOf(*pattern);
        return import != nullptr && import->inlineNode == inlineNode.pattern();
    };
    for (const RoutePattern& route : blueprint_.routes) {
        if (isPopulated_ && (isImported(route.from) || isImported(route.to))) {
            connect(route);
        }
    }
}

const Import* Scope::importOf(const NodePattern& pattern) const
{
    if (pattern.type != nullptr) {
        return nullptr;
    }
    // Imports are listed in the order of their stand-ins.
    const auto found =
        std::ranges::lower_bound(blueprint_.imports, pattern.index, {},
                                 [](const Import& import) { return import.standIn->index; });
    return found != blueprint_.imports.end() && found->standIn == &pattern ? &*found : nullptr;
}

Node* Scope::nodeOf(const NodePattern& pattern) const
{
    if (pattern.type != nullptr) {
        return pattern.index < nodes_.size() ? nodes_[pattern.index].get() : nullptr;
    }
    if (const Import* import = importOf(pattern)) {
        Node* inlineNode = nodeOf(*import->inlineNode);
        const Scope* inner = inlineNode != nullptr ? inlineNode->actual().innerScope() : nullptr;
        return inner != nullptr ? inner->findExported(import->exportedName) : nullptr;
    }
    return outer_ != nullptr ? outer_->find(pattern.name) : nullptr;
}

Node* Scope::find(std::string_view name) const
{
    const auto found = blueprint_.names.find(name);
    return found != blueprint_.names.end() && found->second != nullptr ? nodeOf(*found->second)
                                                                       : nullptr;
}

Node* Scope::findExported(std::string_view name) const
{
    const auto found = blueprint_.exports.find(name);
    return found != blueprint_.exports.end() ? nodeOf(*found->second) : nullptr;
}

void Scope::listNodes(Nodes& nodes) const
{
    for (const auto& node : nodes_) {
        if (!node) {
            continue;
        }
        nodes.push_back(node.get());
        if (const Scope* inner = node->innerScope()) {
            inner->listNodes(nodes);
        }
    }
}

bool Scope::isInlined() const
{
    return owner_ != nullptr &&
           (owner_->type().prototype() == nullptr || owner_->scope()->isInlined());
}

const Scope& Scope::outermost() const
{
    return owner_ != nullptr ? owner_->scope()->outermost() : *this;
}

void Scope::retire()
{
    Nodes nodes;
    listNodes(nodes);
    for (Node* node : nodes) {
        node->shutDown();
    }
    for (Node* node : nodes) {
        node->scope_->isRetired_ = true;
    }
    isRetired_ = true;
    owner_ = nullptr;
}

} // namespace scenesound::core
