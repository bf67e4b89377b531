#include <scenesound/node.h>

#include "api/values.h"
#include "scenegraph/text.h"

#include <scenesound/error.h>

namespace scenesound {

namespace {

using detail::SceneLink;

std::optional<core::FieldIndex> findField(const core::Node& node, std::string_view name)
{
    const auto field = node.type().find(name);
    return field ? field : node.type().findOutput(name);
}

core::FieldIndex fieldNamed(const core::Node& node, std::string_view name)
{
    if (const auto field = findField(node, name)) {
        return *field;
    }
    std::string list;
    for (const core::FieldDeclaration& field : node.type().fields()) {
        core::appendToList(list, field.name);
    }
    throw Error(Error::Kind::Argument,
                node.label() + " has no field " + core::inQuotes(name) + "; it has " + list);
}

template <typename Callback>
void requireCallback(const Callback& callback)
{
    if (!callback) {
        throw Error(Error::Kind::Argument, "the callback is empty");
    }
}

} // namespace

std::string Node::type() const
{
    return SceneLink::linkOf(*this)->node.type().name();
}

std::string Node::name() const
{
    return std::string(SceneLink::linkOf(*this)->node.name());
}

bool Node::has(std::string_view field) const
{
    return findField(SceneLink::linkOf(*this)->node, field).has_value();
}

Value Node::get(std::string_view field) const
{
    const detail::NodeLink& link = *SceneLink::linkOf(*this);
    return toValue(link.node, fieldNamed(link.node, field), *link.scene);
}

Subscription Node::watch(std::string_view field,
                         std::function<void(const Value&, double)> callback) const
{
    requireCallback(callback);
    Subscription subscription;
    subscription.watch_ = std::make_shared<detail::Watch>(
        *this, fieldNamed(SceneLink::linkOf(*this)->node, field),
        [callback = std::move(callback)](std::string_view, const Value& value, double time) {
            callback(value, time);
        });
    return subscription;
}

Subscription Node::watch(std::function<void(std::string_view)> callback) const
{
    requireCallback(callback);
    Subscription subscription;
    subscription.watch_ = std::make_shared<detail::Watch>(
        *this, std::nullopt,
        [callback = std::move(callback)](std::string_view field, const Value&, double) {
            callback(field);
        });
    return subscription;
}

} // namespace scenesound
