#pragma once

#include "nodes/sound/operations.h"
#include "scenegraph/node.h"

namespace scenesound::core {

// Ways to read a field whose value may be unusable. They warn, and give the nearest that is not.

double numberWithin(const Node& node, Field<double> field, double least, double most);

/// The place of a string's value among the keywords, or else 0. Case and hyphens are forgiven.
std::size_t keywordIndex(const Node& node, std::string_view field,
                         std::initializer_list<std::string_view> keywords);

/// The factor of a `detune` field, which is in cents.
double detuneFactor(const Node& node, Field<double> field);

/// Shares an MFFloat field's value, and makes a new copy only when the field has changed.
class SharedField : private FieldListener {
public:
    SharedField(Node& node, std::string_view name);

    [[nodiscard]] const SharedFloats& get() const;

private:
    void fieldChanged(Node& node, FieldIndex field) override;
    [[nodiscard]] bool needsEveryOutput() const override { return false; }

    const Node& node_;
    Field<Floats> field_;
    mutable SharedFloats copy_;
};

} // namespace scenesound::core
