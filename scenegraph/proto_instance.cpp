#include "scenegraph/proto_instance.h"

namespace scenesound::core {

void ProtoInstance::expand()
{
    if (body_) {
        return;
    }
    const Blueprint& blueprint = type().prototype()->body;
    body_ = std::make_unique<Scope>(scene(), blueprint, this, scope()->depth() + 1);
    initialize(Blueprint::rootField, body_->populate());

    // Where the first node was skipped, the second must not take its place.
    isFirstNodeKnown_ = blueprint.firstNodeType() != nullptr;
}

std::span<Node* const> ProtoInstance::shownNodes() const
{
    return nodesIn(value(Blueprint::rootField)).first(isFirstNodeKnown_ ? 1 : 0);
}

Node& ProtoInstance::actual()
{
    return isFirstNodeKnown_ ? shownNodes().front()->actual() : *this;
}

std::vector<std::pair<Port, Port>> ProtoInstance::inwardLinks()
{
    std::vector<std::pair<Port, Port>> links;
    for (const Connection& connection : type().prototype()->body.connections) {
        Node* inner = body_ && connection.passesIn ? body_->nodeOf(*connection.node) : nullptr;
        if (inner != nullptr) {
            links.push_back({{this, connection.interfaceField}, {inner, connection.field}});
        }
    }
    return links;
}

void ProtoInstance::receive(FieldIndex field, FieldValue value)
{
    // A running timer ignores a new startTime, and then so must the interface.
    const bool isTaken = passInwards(field, value, {});
    if (isTaken && type().field(field).access != Access::InputOnly) {
        emitValue(field, std::move(value));
    }
}

void ProtoInstance::receiveFromBody(Port sender, FieldIndex field, FieldValue value)
{
    if (type().field(field).access == Access::InputOutput && value != this->value(field)) {
        passInwards(field, value, sender);
    }
    emitValue(field, std::move(value));
}

bool ProtoInstance::passInwards(FieldIndex field, const FieldValue& value, Port except)
{
    const bool isConstant = type().field(field).access == Access::InitializeOnly;

    bool isTaken = true;
    for (const Connection& connection : type().prototype()->body.connections) {
        if (connection.interfaceField != field || !(connection.passesIn || isConstant)) {
            continue;
        }
        const Port inner{body_->nodeOf(*connection.node), connection.field};
        if (inner.node != nullptr && inner != except) {
            EventLoop::deliver(inner, value);
            isTaken = isTaken && (!connection.passesOut || inner.node->value(inner.field) == value);
        }
    }
    return isTaken;
}

} // namespace scenesound::core
