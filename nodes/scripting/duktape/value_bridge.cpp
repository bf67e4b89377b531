#include "nodes/scripting/duktape/value_bridge.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

/// The type's name, and then a line for each field: its type, its Access as a digit, its names.
std::string describeFields(const NodeType& type)
{
    // XML lets a name hold anything.
    const auto asWord = [](std::string name) {
        std::ranges::replace_if(
            name, [](char letter) { return letter == ' ' || letter == '\n'; }, '_');
        return name;
    };

    std::string text = asWord(type.name());
    for (const FieldDeclaration& field : type.fields()) {
        text.append("\n").append(field.type.name()).append(" ");
        text += static_cast<char>('0' + static_cast<int>(field.access));
        text.append(" ").append(asWord(field.name));
        for (const std::string& alias : field.aliases) {
            text.append(" ").append(alias);
        }
    }
    return text;
}

template <typename Items, typename Pusher>
void pushArray(duk_context* thread, const Items& items, const Pusher& pushItem)
{
    duk_push_array(thread);
    duk_uarridx_t place = 0;
    for (const auto& item : items) {
        pushItem(item);
        duk_put_prop_index(thread, -2, place++);
    }
}

double readFiniteNumber(duk_context* thread, duk_idx_t index)
{
    const double number = duk_to_number(thread, index);
    if (!(std::abs(number) <= std::numeric_limits<float>::max())) {
        throw UnusableNumber(std::isnan(number) ? "NaN is no number" : "a number is too large");
    }
    return number;
}

} // namespace

ValueBridge::ValueBridge(Scene& scene, const ScriptSettings& settings)
    : sandbox_(scene, settings, [this](HeapAddress object) { forget(object); })
{
}

void ValueBridge::pushRuntimeFunction(duk_context* thread, const char* name)
{
    duk_push_heap_stash(thread);
    duk_get_prop_string(thread, -1, "runtime");
    duk_get_prop_string(thread, -1, name);
    duk_replace(thread, -3);
    duk_pop(thread);
}

void ValueBridge::push(duk_context* thread, const FieldValue& value, FieldType type)
{
    const auto pushItem = [&]<typename Item>(const Item& item) {
        if constexpr (std::is_same_v<Item, Node*>) {
            pushNode(thread, item);
        } else if constexpr (std::is_same_v<Item, std::string>) {
            duk_push_lstring(thread, item.data(), item.size());
        } else if (type.element == Element::Bool) {
            duk_push_boolean(thread, static_cast<double>(item) != 0 ? 1 : 0);
        } else {
            duk_push_number(thread, static_cast<double>(item));
        }
    };

    std::visit(
        [&]<typename Held>(const Held& held) {
            if constexpr (std::is_same_v<Held, Tuple>) {
                pushArray(thread, std::span(held).first(type.scalarsPerElement()), pushItem);
            } else if constexpr (std::is_scalar_v<Held> || std::is_same_v<Held, std::string>) {
                pushItem(held);
            } else {
                pushArray(thread, held, pushItem);
            }
        },
        value);
}

FieldValue ValueBridge::read(duk_context* thread, duk_idx_t index, FieldType type)
{
    const auto readTruth = [thread](duk_idx_t at) { return duk_to_boolean(thread, at) != 0; };
    const auto readInteger = [thread](duk_idx_t at) { return duk_to_int32(thread, at); };
    const auto readText = [&](duk_idx_t at) { return readString(thread, at); };
    const auto readHeld = [&](duk_idx_t at) { return findNode(thread, at); };

    switch (type.scalar()) {
    case Scalar::Bool:
        return type.isMultiple ? FieldValue(readArray<std::int32_t>(thread, index, readTruth))
                               : FieldValue(readTruth(index));
    case Scalar::Int32:
        return type.isMultiple ? FieldValue(readArray<std::int32_t>(thread, index, readInteger))
                               : FieldValue(readInteger(index));
    case Scalar::Image:
        return readArray<std::int32_t>(thread, index, readInteger);
    case Scalar::Float:
        return readNumbers<float>(thread, index, type);
    case Scalar::Double:
        return readNumbers<double>(thread, index, type);
    case Scalar::String:
        return type.isMultiple ? FieldValue(readArray<std::string>(thread, index, readText))
                               : FieldValue(readText(index));
    case Scalar::Node:
        break;
    }

    if (!type.isMultiple) {
        return readHeld(index);
    }
    Nodes nodes = readArray<Node*>(thread, index, readHeld);
    std::erase(nodes, nullptr);
    return nodes;
}

template <typename Item, typename Reader>
std::vector<Item> ValueBridge::readArray(duk_context* thread, duk_idx_t index,
                                         const Reader& readItem)
{
    const std::size_t length = duk_is_array(thread, index) != 0 ? duk_get_length(thread, index) : 0;
    sandbox_.charge(length * sizeof(Item)); // NOLINT(bugprone-sizeof-expression): of a Node* too

    std::vector<Item> items;
    items.reserve(length);
    for (duk_uarridx_t place = 0; place < length; ++place) {
        duk_get_prop_index(thread, index, place);
        items.push_back(static_cast<Item>(readItem(-1)));
        duk_pop(thread);
    }
    return items;
}

template <typename Number>
FieldValue ValueBridge::readNumbers(duk_context* thread, duk_idx_t index, FieldType type)
{
    const auto readNumber = [thread](duk_idx_t at) { return readFiniteNumber(thread, at); };
    const std::size_t width = type.scalarsPerElement();
    if (!type.isMultiple && width == 1) {
        return readNumber(index);
    }

    Tuple tuple{};
    if (!type.isMultiple && width <= tuple.size()) {
        const Doubles numbers = readArray<double>(thread, index, readNumber);
        std::copy_n(numbers.begin(), std::min(numbers.size(), width), tuple.begin());
        return tuple;
    }

    std::vector<Number> numbers = readArray<Number>(thread, index, readNumber);
    numbers.resize(type.isMultiple ? numbers.size() - numbers.size() % width : width);
    return numbers;
}

std::string ValueBridge::readString(duk_context* thread, duk_idx_t index)
{
    duk_size_t length = 0;
    const char* text = duk_to_lstring(thread, index, &length);
    sandbox_.charge(length);
    return {text, length};
}

void ValueBridge::pushNode(duk_context* thread, Node* node)
{
    if (node == nullptr) {
        duk_push_null(thread);
        return;
    }
    if (const auto known = wrappers_.find(node); known != wrappers_.end()) {
        duk_push_heapptr(thread, known->second.object);
        return;
    }

    const std::string description = describeFields(node->type());
    duk_require_stack(thread, 4);
    duk_push_object(thread);
    pushRuntimeFunction(thread, "prototypeOfNodes");
    duk_push_lstring(thread, description.data(), description.size());
    duk_call(thread, 1);
    duk_set_prototype(thread, -2);

    // The call may have run a script's code, and that may have asked for the same node.
    const auto [entry, isNew] = wrappers_.try_emplace(node, *node);
    if (!isNew) {
        duk_push_heapptr(thread, entry->second.object);
        duk_remove(thread, -2);
        return;
    }
    entry->second.object = duk_get_heapptr(thread, -1);
    nodes_[entry->second.object] = node;
    Sandbox::watch(entry->second.object);
}

Node* ValueBridge::findNode(duk_context* thread, duk_idx_t index) const
{
    const auto found = nodes_.find(duk_get_heapptr(thread, index));
    return found != nodes_.end() ? found->second : nullptr;
}

Node& ValueBridge::readNode(duk_context* thread, duk_idx_t index) const
{
    Node* node = findNode(thread, index);
    if (node == nullptr) {
        throw Error("a node is needed");
    }
    return *node;
}

void ValueBridge::forget(HeapAddress object)
{
    wrappers_.erase(nodes_.at(object));
    nodes_.erase(object);
}

} // namespace scenesound::core
