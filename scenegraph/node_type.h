#pragma once

#include "scenegraph/field_value.h"
#include "scenegraph/name_map.h"

#include <optional>

namespace scenesound {

/// A field's place in its node type's table.
enum class FieldIndex : std::uint32_t {};

struct FieldDeclaration {
    std::string name;
    FieldType type;
    Access access = Access::InputOutput;
    FieldValue defaultValue;
};

/// The name and the field table that all nodes of one kind share.
class NodeType {
public:
    /// `containerField` is the parent's field that an XML element goes into by default.
    NodeType(std::string name, std::string containerField);

    FieldIndex addField(FieldDeclaration declaration);

    /// Gives a field a second name, such as the one that it had in VRML97.
    void addAlias(std::string alias, FieldIndex field);

    /// Whether each node may declare further fields of its own, as Scripts and shaders do.
    [[nodiscard]] bool isExtensible() const { return isExtensible_; }
    void makeExtensible() { isExtensible_ = true; }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::string& containerField() const { return containerField_; }
    [[nodiscard]] const std::vector<FieldDeclaration>& fields() const { return fields_; }

    [[nodiscard]] const FieldDeclaration& field(FieldIndex index) const
    {
        return fields_[static_cast<std::size_t>(index)];
    }

    [[nodiscard]] std::optional<FieldIndex> find(std::string_view name) const;

    /// A field that takes events. An inputOutput field `x` is also called `set_x`.
    [[nodiscard]] std::optional<FieldIndex> findInput(std::string_view name) const;

    /// A field that sends events. An inputOutput field `x` is also called `x_changed`.
    [[nodiscard]] std::optional<FieldIndex> findOutput(std::string_view name) const;

private:
    [[nodiscard]] std::optional<FieldIndex>
    findForEvents(std::initializer_list<std::string_view> spellings, Access oneWay) const;

    std::string name_;
    std::string containerField_;
    std::vector<FieldDeclaration> fields_;
    NameMap<FieldIndex> indexByName_;
    bool isExtensible_ = false;
};

} // namespace scenesound
