#pragma once

#include "scenegraph/field_value.h"
#include "scenegraph/name_map.h"

#include <optional>

namespace scenesound::core {

/// A field's place in its node type's table.
enum class FieldIndex : std::uint32_t {};

/// What a field's numbers measure, where a UNIT statement cares. A speed counts as a length.
enum class Quantity : std::uint8_t { None, Length, Angle };

struct FieldDeclaration {
    std::string name;
    FieldType type;
    Access access = Access::InputOutput;
    FieldValue defaultValue;
    Quantity quantity = Quantity::None;
    Strings aliases = {};

    [[nodiscard]] bool isInput() const
    {
        return access == Access::InputOnly || access == Access::InputOutput;
    }

    [[nodiscard]] bool isOutput() const
    {
        return access == Access::OutputOnly || access == Access::InputOutput;
    }

    /// Whether a file may give it a value.
    [[nodiscard]] bool isSettable() const
    {
        return access == Access::InitializeOnly || access == Access::InputOutput;
    }
};

/// The field that every node has.
FieldDeclaration metadataField();

struct Prototype;

/// The name and the field table that all nodes of one kind share.
class NodeType {
public:
    /// `containerField` is the parent's field that an XML element goes into by default.
    NodeType(std::string name, std::string containerField);

    /// A field without a name cannot be looked up.
    FieldIndex addField(FieldDeclaration declaration);

    /// Gives a field a second name, such as the one that it had in VRML97.
    void addAlias(std::string alias, FieldIndex field);

    /// Whether each node may declare further fields of its own, as Scripts and shaders do.
    [[nodiscard]] bool isExtensible() const { return isExtensible_; }
    void makeExtensible() { isExtensible_ = true; }

    /// Whether its nodes show the scene file that their `url` names, if their `load` is TRUE.
    [[nodiscard]] bool loadsScene() const { return loadsScene_; }
    void makeLoadScene() { loadsScene_ = true; }

    /// The PROTO that defines the type, or null.
    [[nodiscard]] const Prototype* prototype() const { return prototype_; }
    void setPrototype(const Prototype& prototype) { prototype_ = &prototype; }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::string& containerField() const { return containerField_; }
    void setContainerField(std::string name) { containerField_ = std::move(name); }
    [[nodiscard]] const std::vector<FieldDeclaration>& fields() const { return fields_; }

    [[nodiscard]] const FieldDeclaration& field(FieldIndex index) const
    {
        return fields_[static_cast<std::size_t>(index)];
    }

    [[nodiscard]] FieldDeclaration& field(FieldIndex index)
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
    const Prototype* prototype_ = nullptr;
    bool isExtensible_ = false;
    bool loadsScene_ = false;
};

} // namespace scenesound::core
