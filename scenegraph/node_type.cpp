#include "scenegraph/node_type.h"

#include <utility>

namespace scenesound::core {

FieldDeclaration metadataField()
{
    const FieldType singleNode{Element::Node, false};
    return {"metadata", singleNode, Access::InputOutput, initialValue(singleNode)};
}

NodeType::NodeType(std::string name, std::string containerField)
    : name_(std::move(name)), containerField_(std::move(containerField))
{
}

FieldIndex NodeType::addField(FieldDeclaration declaration)
{
    const auto index = static_cast<FieldIndex>(fields_.size());
    if (!declaration.name.empty()) {
        indexByName_[declaration.name] = index;
    }
    fields_.push_back(std::move(declaration));
    return index;
}

void NodeType::addAlias(std::string alias, FieldIndex field)
{
    this->field(field).aliases.push_back(alias);
    indexByName_[std::move(alias)] = field;
}

std::optional<FieldIndex> NodeType::find(std::string_view name) const
{
    const auto found = indexByName_.find(name);
    if (found == indexByName_.end()) {
        return std::nullopt;
    }
    return found->second;
}

// Authors also drop the affix of a one-way field ("fraction" for "set_fraction"), and players
// have always let them.

std::optional<FieldIndex> NodeType::findInput(std::string_view name) const
{
    constexpr std::string_view prefix = "set_";
    const std::string_view bare = name.starts_with(prefix) ? name.substr(prefix.size()) : name;
    return findForEvents({name, bare, std::string(prefix).append(name)}, Access::InputOnly);
}

std::optional<FieldIndex> NodeType::findOutput(std::string_view name) const
{
    constexpr std::string_view suffix = "_changed";
    const std::string_view bare =
        name.ends_with(suffix) ? name.substr(0, name.size() - suffix.size()) : name;
    return findForEvents({name, bare, std::string(name).append(suffix)}, Access::OutputOnly);
}

std::optional<FieldIndex> NodeType::findForEvents(std::initializer_list<std::string_view> spellings,
                                                  Access oneWay) const
{
    for (const std::string_view spelling : spellings) {
        const auto index = find(spelling);
        if (!index) {
            continue;
        }
        const Access access = field(*index).access;
        if (access == oneWay || access == Access::InputOutput) {
            return index;
        }
    }
    return std::nullopt;
}

} // namespace scenesound::core
