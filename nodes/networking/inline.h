#pragma once

#include "nodes/grouping/group.h"
#include "nodes/networking/loadable.h"
#include "scenegraph/scope.h"

namespace scenesound::core {

/// X3D 9.4.2. Its file's top-level nodes are its children, in an output named `content`.
class Inline : public Group, public Loadable {
public:
    using Group::Group;

    [[nodiscard]] const Scope* innerScope() const override { return inner_.get(); }
    [[nodiscard]] bool isLoaded() const override { return inner_ != nullptr; }

protected:
    void expand() override;
    void receive(FieldIndex field, FieldValue value) override;

    /// Follows a new `url` or `load`.
    void update() override;

private:
    /// Returns the top-level nodes. Throws a LimitError.
    Nodes load();
    [[nodiscard]] bool isWithin(const Blueprint& content) const;

    Field<Strings> url_ = field<Strings>("url");
    Field<bool> load_ = field<bool>("load");
    Field<Nodes> content_ = field<Nodes>("content");

    std::unique_ptr<Scope> inner_;
    bool isExpanded_ = false;
};

} // namespace scenesound::core
