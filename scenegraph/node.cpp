#include "scenegraph/node.h"

#include "scenegraph/scene.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {
namespace {

bool holdsNodes(const FieldValue& value)
{
    return std::holds_alternative<Nodes>(value) || std::holds_alternative<Node*>(value);
}

} // namespace

Node::Node(Scene& scene, const NodeType& type) : scene_(scene), type_(&type) {}

Node::~Node()
{
    while (firstListener_ != nullptr) {
        firstListener_->stopListening();
    }
}

SourceLocation Node::location() const
{
    return pattern_ != nullptr ? pattern_->location : SourceLocation{};
}

std::string_view Node::name() const
{
    return pattern_ != nullptr ? pattern_->name : std::string_view();
}

std::string Node::label() const
{
    return name().empty() ? type_->name() : type_->name() + " " + inQuotes(name());
}

bool Node::isRetired() const
{
    return scope_ != nullptr && scope_->isRetired();
}

void Node::initialize(FieldIndex field, FieldValue value)
{
    store(slotFor(field), std::move(value));
}

void Node::initializeChild(FieldIndex field, Node& child)
{
    Slot& slot = slotFor(field);
    if (auto* nodes = std::get_if<Nodes>(&slot.value)) {
        nodes->push_back(&child);
        child.parents_.push_back(this);
    } else {
        store(slot, &child);
    }
}

void Node::addRoute(FieldIndex output, Port target)
{
    if (scene_.routes_.insert({{this, output}, target}).second) {
        slotFor(output).routes.push_back(target);
        ++scene_.routeVersion_;
        observersChanged();
    }
}

void Node::removeRoute(FieldIndex output, Port target)
{
    scene_.routes_.erase({{this, output}, target});
    std::erase(slotFor(output).routes, target);
    ++scene_.routeVersion_;
}

std::span<const Port> Node::routesFrom(FieldIndex output) const
{
    const Slot* slot = findSlot(output);
    return slot != nullptr ? slot->routes : std::span<const Port>();
}

void Node::warn(std::string text) const
{
    scene_.diagnostics().warn(location(), std::move(text));
}

void Node::prefetchParts(Hops hops) const noexcept
{
    if (hops == Hops::One) {
        prefetch(this + 1); // What a subclass adds.
        prefetch(slots_.data(), slots_.size());
    } else if (hops == Hops::Two) {
        prefetch(firstListener_);
        for (const Slot& slot : slots_) {
            prefetch(slot.routes.data(), slot.routes.size());
        }
    }
}

void Node::receive(FieldIndex field, FieldValue value)
{
    const FieldDeclaration& declaration = type_->field(field);
    if (declaration.access != Access::InputOnly) {
        emitValue(field, std::move(value));
        return;
    }

    constexpr std::string_view prefix = "set_";
    if (declaration.name.starts_with(prefix)) {
        const auto stored = type_->find(std::string_view(declaration.name).substr(prefix.size()));
        if (stored && type_->field(*stored).type == declaration.type) {
            emitValue(*stored, std::move(value));
        }
    }
}

void Node::receiveFromBody(Port /*sender*/, FieldIndex field, FieldValue value)
{
    receive(field, std::move(value));
}

void Node::emitValue(FieldIndex field, FieldValue value)
{
    const bool changesStructure = holdsNodes(value);
    Slot& slot = slotFor(field);
    store(slot, std::move(value));
    announce(slot);

    if (changesStructure) {
        scene_.announceStructureChange(*this, field);
    }
}

void Node::announce(Slot& slot)
{
    const FieldIndex field = slot.field;
    EventLoop& loop = events();
    if (slot.firedInCascade != loop.cascade()) {
        slot.firedInCascade = loop.cascade();
        if (!slot.routes.empty()) {
            loop.fire({this, field}, *slot.routes.front().node);
        }
    }

    for (FieldListener* listener = firstListener_; listener != nullptr;) {
        std::exchange(listener, listener->next_)->fieldChanged(*this, field);
    }
}

bool Node::hasFired(FieldIndex field) const
{
    const Slot* slot = findSlot(field);
    return slot != nullptr && slot->firedInCascade == events().cascade();
}

bool Node::isObserved(FieldIndex field) const
{
    for (const auto* listener = firstListener_; listener != nullptr; listener = listener->next_) {
        if (listener->needsEveryOutput()) {
            return true;
        }
    }
    return !routesFrom(field).empty();
}

EventLoop& Node::events() const
{
    return scene_.events();
}

Node::Slot& Node::addSlot(FieldIndex field)
{
    return slots_.emplace_back(Slot{field, 0, firstValue(field), {}});
}

void Node::store(Slot& slot, FieldValue&& value)
{
    if (holdsNodes(value)) {
        for (Node* child : nodesIn(slot.value)) {
            child->parents_.erase(std::ranges::find(child->parents_, this));
        }
        for (Node* child : nodesIn(value)) {
            child->parents_.push_back(this);
        }
    }
    slot.value = std::move(value);
}

std::pair<Port, Port> findRouteEnds(Node& from, std::string_view outputName, Node& to,
                                    std::string_view inputName)
{
    const auto output = from.type().findOutput(outputName);
    if (!output) {
        throw Error(from.label() + " has no output " + inQuotes(outputName));
    }
    const auto input = to.type().findInput(inputName);
    if (!input) {
        throw Error(to.label() + " has no input " + inQuotes(inputName));
    }
    const FieldType sent = from.type().field(*output).type;
    const FieldType taken = to.type().field(*input).type;
    if (sent != taken) {
        throw Error("it joins an " + sent.name() + " to an " + taken.name());
    }
    return {{&from, *output}, {&to, *input}};
}

} // namespace scenesound::core
