#pragma once

#include "scenegraph/scope.h"

namespace scenesound::core {

/// A node of a type that a PROTO defines (X3D 4.4.4). It stands for the first node of its body;
/// the others run, but are not shown or heard.
class ProtoInstance : public Node {
public:
    using Node::Node;

    /// The first node of the body, or nothing.
    [[nodiscard]] std::span<Node* const> shownNodes() const;

    /// Each input of the interface, with an input in the body that it leads to.
    [[nodiscard]] std::vector<std::pair<Port, Port>> inwardLinks();

    [[nodiscard]] Node& actual() override;
    [[nodiscard]] const Scope* innerScope() const override { return body_.get(); }

protected:
    void expand() override;
    void receive(FieldIndex field, FieldValue value) override;
    void receiveFromBody(Port sender, FieldIndex field, FieldValue value) override;

private:
    /// Returns false if a field in the body that should have taken the value has not.
    bool passInwards(FieldIndex field, const FieldValue& value, Port except);

    std::unique_ptr<Scope> body_;
    bool isFirstNodeKnown_ = false;
};

} // namespace scenesound::core
