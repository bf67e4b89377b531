#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

class BindableNode;

/// The stack of one kind of bindable node; its top is the bound one (X3D 7.2.2).
class BindingStack : public StructureListener {
public:
    [[nodiscard]] BindableNode* top() const { return stack_.empty() ? nullptr : stack_.back(); }

    [[nodiscard]] std::span<BindableNode* const> nodes() const { return stack_; }

    /// Counts the changes of the top, so that a renderer can tell that there was one.
    [[nodiscard]] std::uint64_t changeCount() const { return changeCount_; }

    /// Before the scene starts: has this node bound at the load, in the place of the first.
    void prefer(const BindableNode& node) { preferred_ = &node; }

    /// Binds the node if it is the one for the load.
    void offer(BindableNode& node);

    void bind(BindableNode& node);
    void unbind(BindableNode& node);

    /// A node that has left the scene leaves the stack too.
    void structureChanged(Node& parent, FieldIndex field) override;

private:
    void announce(BindableNode* oldTop);

    std::vector<BindableNode*> stack_;
    const BindableNode* preferred_ = nullptr;
    std::uint64_t changeCount_ = 0;
};

/// The standard's X3DBindableNode.
class BindableNode : public Node {
public:
    BindableNode(Scene& scene, const NodeType& type, BindingStack& stack);

    [[nodiscard]] Event bindEvent() { return {{this, setBind_}, true}; }

protected:
    /// Binds the first such node of the main file.
    void start() override;
    void receive(FieldIndex field, FieldValue value) override;

private:
    friend class BindingStack;

    void announceBound(bool isBound);

    BindingStack& stack_;
    Field<bool> setBind_ = field<bool>("set_bind");
    Field<bool> isBound_ = field<bool>("isBound");
    Field<double> bindTime_ = field<double>("bindTime");
};

} // namespace scenesound::core
