#pragma once

#include "nodes/scripting/duktape/sandbox.h"

namespace scenesound::core {

/// NaN, an infinity, or a number beyond the range of a float.
class UnusableNumber : public Error {
public:
    using Error::Error;
};

/// Carries field values to and from Duktape's stack, in their plain form: truth values, numbers,
/// strings, nodes, and flat arrays of these. ecmascript/ makes the standard's objects of them.
///
/// Scripts can alter that code's prototypes, so nothing that comes from the stack is trusted.
/// Functions that read throw an Error if the value does not fit.
class ValueBridge {
public:
    ValueBridge(Scene& scene, const ScriptSettings& settings);

    [[nodiscard]] Sandbox& sandbox() { return sandbox_; }

    /// Pushes a function of the object that ecmascript/runtime.js returns.
    static void pushRuntimeFunction(duk_context* thread, const char* name);

    void push(duk_context* thread, const FieldValue& value, FieldType type);
    [[nodiscard]] FieldValue read(duk_context* thread, duk_idx_t index, FieldType type);

    /// A node has one object for as long as scripts hold that, and it is not collected meanwhile.
    void pushNode(duk_context* thread, Node* node);

    /// Null for anything that is no node.
    [[nodiscard]] Node* findNode(duk_context* thread, duk_idx_t index) const;
    [[nodiscard]] Node& readNode(duk_context* thread, duk_idx_t index) const;

private:
    struct Wrapper {
        explicit Wrapper(Node& node) : hold(node) {}

        HeapAddress object = nullptr;
        NodeHold hold;
    };

    template <typename Item, typename Reader>
    std::vector<Item> readArray(duk_context* thread, duk_idx_t index, const Reader& readItem);

    template <typename Number>
    FieldValue readNumbers(duk_context* thread, duk_idx_t index, FieldType type);

    std::string readString(duk_context* thread, duk_idx_t index);
    void forget(HeapAddress object);

    // The sandbox comes last, since it frees the objects as it goes.
    std::unordered_map<const Node*, Wrapper> wrappers_;
    std::unordered_map<HeapAddress, Node*> nodes_;
    Sandbox sandbox_;
};

} // namespace scenesound::core
