#include "scenegraph/binding_stack.h"

#include "scenegraph/scene.h"

namespace scenesound::core {

void BindingStack::offer(BindableNode& node)
{
    if (changeCount_ == 0 &&
        (preferred_ != nullptr ? preferred_ == &node
                               : !node.scope()->isInlined() && node.scene().shows(node))) {
        bind(node);
    }
}

void BindingStack::bind(BindableNode& node)
{
    BindableNode* oldTop = top();
    std::erase(stack_, &node);
    stack_.push_back(&node);
    announce(oldTop);
}

void BindingStack::unbind(BindableNode& node)
{
    BindableNode* oldTop = top();
    std::erase(stack_, &node);
    announce(oldTop);
}

void BindingStack::structureChanged(Node& parent, FieldIndex /*field*/)
{
    BindableNode* oldTop = top();
    std::erase_if(stack_, [&](const BindableNode* node) { return !parent.scene().shows(*node); });
    announce(oldTop);
}

void BindingStack::announce(BindableNode* oldTop)
{
    if (top() == oldTop) {
        return;
    }
    ++changeCount_;
    if (oldTop != nullptr) {
        oldTop->announceBound(false);
    }
    if (top() != nullptr) {
        top()->announceBound(true);
    }
}

BindableNode::BindableNode(Scene& scene, const NodeType& type, BindingStack& stack)
    : Node(scene, type), stack_(stack)
{
}

void BindableNode::start()
{
    if (events().now() == events().loadTime()) {
        stack_.offer(*this);
    }
}

void BindableNode::receive(FieldIndex field, FieldValue value)
{
    if (field != setBind_) {
        Node::receive(field, std::move(value));
    } else if (std::get<bool>(value)) {
        stack_.bind(*this);
    } else {
        stack_.unbind(*this);
    }
}

void BindableNode::announceBound(bool isBound)
{
    emit(isBound_, isBound);
    emit(bindTime_, events().now());
}

} // namespace scenesound::core
