#pragma once

#include "nodes/scripting/duktape/value_bridge.h"
#include "nodes/scripting/script.h"

namespace scenesound::core {

/// All that scripts can do to a scene: the functions of the `host` object in ecmascript/.
///
/// What may read a file waits until the call has ended, so that it does not count as the script's
/// time, and so that no other script starts in the middle of this one.
class SceneAccess {
public:
    SceneAccess(Scene& scene, ValueBridge& bridge) : scene_(scene), bridge_(bridge) {}

    void pushHostObject(duk_context* thread);

    void beginCall(Script& script) { script_ = &script; }

    /// Does what has waited.
    void finishCall();

    /// In the units of the running script's file.
    void pushValue(duk_context* thread, const Node& node, FieldIndex field,
                   const FieldValue& value);

private:
    struct UrlRequest {
        Strings urls;
        Port target;
    };

    using Function = void (SceneAccess::*)(duk_context*);

    template <Function Member>
    void addFunction(duk_context* thread, const char* name, duk_idx_t argumentCount);

    // Each takes its arguments from the stack, and pushes one result or none.

    void read(duk_context* thread);
    void write(duk_context* thread);
    void publish(duk_context* thread);
    void route(duk_context* thread);
    void create(duk_context* thread);
    void open(duk_context* thread);
    void request(duk_context* thread);
    void find(duk_context* thread);
    void roots(duk_context* thread);
    void describe(duk_context* thread);
    void state(duk_context* thread);
    void print(duk_context* thread);
    void warn(duk_context* thread);

    [[nodiscard]] Port readPort(duk_context* thread) const;
    std::optional<FieldValue> readValue(duk_context* thread, Port port);
    [[nodiscard]] const Document& document() const;
    std::optional<Nodes> createFromUrls(const Strings& urls);

    Scene& scene_;
    ValueBridge& bridge_;
    Script* script_ = nullptr;
    std::vector<Event> waitingEvents_;
    std::vector<UrlRequest> waitingRequests_;
};

} // namespace scenesound::core
