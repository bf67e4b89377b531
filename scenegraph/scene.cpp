#include "scenegraph/scene.h"

#include "scenegraph/parsers/value_parser.h"
#include "scenegraph/parsers/vrml_parser.h"
#include "scenegraph/proto_instance.h"

#include <unordered_set>

namespace scenesound::core {
namespace {

const NodeType& rootType()
{
    static const NodeType type = [] {
        NodeType root("Scene", "");
        root.addField({"children", {Element::Node, true}, Access::InputOutput, Nodes{}});
        return root;
    }();
    return type;
}

} // namespace

Scene::Scene(Diagnostics& diagnostics, NodeFactory& factory, UrlResolver& resolver, Limits limits)
    : diagnostics_(diagnostics), factory_(factory), resolver_(resolver), limits_(limits),
      documents_(diagnostics, factory.types(), resolver, limits_), root_(*this, rootType())
{
}

Scene::~Scene() = default;

void Scene::load(const Document& document)
{
    scopes_.push_back(std::make_unique<Scope>(*this, document.content, nullptr, 0));
    root_.initialize(rootField(), scopes_.back()->populate());
}

Nodes Scene::create(const Document& document, std::size_t depth)
{
    return populateNewScope(document.content, depth + 1, nullptr);
}

FieldValue Scene::parseValue(std::string_view text, FieldType type)
{
    Lexer lexer(text, {});
    if (!type.holdsNodes()) {
        FieldValue value = readValue(lexer, type);
        if (!lexer.atEnd()) {
            lexer.fail("the end of the value");
        }
        return value;
    }

    const auto document = std::make_shared<Document>();
    document->parent = mainScope().blueprint().document->shared_from_this();
    document->file = document->parent->file;
    DocumentBuilder builder(*document, documents_,
                            DocumentBuilder::UnknownNames::AreLookedUpOutside);
    parseVrmlNodes(Lexer(text, {document->file}), builder);
    builder.finish();

    Nodes nodes = populateNewScope(document->content, 0, &mainScope());
    if (type.isMultiple) {
        return nodes;
    }
    return nodes.empty() ? nullptr : nodes.front();
}

Nodes Scene::populateNewScope(const Blueprint& blueprint, std::size_t depth, const Scope* outer)
{
    Scope& scope = *scopes_.emplace_back(std::make_unique<Scope>(*this, blueprint, nullptr, depth));
    try {
        return scope.populate(outer);
    } catch (const LimitError&) {
        scope.retire();
        throw;
    }
}

void Scene::retire(std::unique_ptr<Scope> scope)
{
    scope->retire();
    scopes_.push_back(std::move(scope));
    ++routeVersion_;
}

void Scene::shutDown()
{
    events_.runCascade([this] {
        for (Node* node : nodes()) {
            node->shutDown();
        }
    });
}

Nodes Scene::nodes() const
{
    Nodes nodes;
    for (const auto& scope : scopes_) {
        if (!scope->isRetired()) {
            scope->listNodes(nodes);
        }
    }
    return nodes;
}

std::vector<std::pair<Port, Port>> Scene::links() const
{
    std::vector<std::pair<Port, Port>> links;
    for (const auto& [from, to] : routes_) {
        if (!from.node->isRetired() && !to.node->isRetired()) {
            links.emplace_back(from, to);
        }
    }
    for (Node* node : nodes()) {
        if (node->type().prototype() != nullptr) {
            const auto inward = static_cast<ProtoInstance*>(node)->inwardLinks();
            links.insert(links.end(), inward.begin(), inward.end());
        }
    }
    return links;
}

bool Scene::shows(const Node& node) const
{
    std::vector<const Node*> frontier{&node};
    std::unordered_set<const Node*> seen{&node};
    while (!frontier.empty()) {
        const Node* next = frontier.back();
        frontier.pop_back();
        for (const Node* parent : next->parents()) {
            if (parent == &root_) {
                return true;
            }
            if (!parent->type().isExtensible() && seen.insert(parent).second) {
                frontier.push_back(parent);
            }
        }
    }
    return false;
}

void Scene::addStructureListener(StructureListener& listener)
{
    structureListeners_.push_back(&listener);
}

void Scene::removeStructureListener(StructureListener& listener)
{
    std::erase(structureListeners_, &listener);
}

void Scene::announceStructureChange(Node& parent, FieldIndex field)
{
    ++structureVersion_;
    for (StructureListener* listener : structureListeners_) {
        listener->structureChanged(parent, field);
    }
}

/// Instances share the values in a prototype's body, but each has a copy of what comes through IS.
void Scene::countCopiedBytes(std::size_t bytes, SourceLocation where)
{
    copiedBytes_ += bytes;
    if (copiedBytes_ > limits_.fileMebibytes << 20) {
        throw LimitError(where, "the values that prototypes pass on are larger than the limit of " +
                                    std::to_string(limits_.fileMebibytes) +
                                    " MiB (--max-file-size)");
    }
}

} // namespace scenesound::core
