#pragma once

#include "scenegraph/scene.h"

namespace scenesound::core {

class Script;

struct ScriptSettings {
    /// Of Math.random. The same seed gives the same numbers.
    std::uint64_t seed = 0;

    /// In seconds: how far Date's local time is ahead of UTC.
    int utcOffset = 0;
};

/// A script has failed. The text is the bare cause.
class ScriptError : public Error {
public:
    using Error::Error;
};

/// A script has passed a limit, and must not run again.
class RunawayScript : public ScriptError {
public:
    using ScriptError::ScriptError;
};

/// The functions that a script may define besides those for its inputs.
enum class ScriptHook : std::uint8_t { Initialize, PrepareEvents, EventsProcessed, Shutdown };

/// The code of one Script node, with its variables. Its functions throw a ScriptError.
class ScriptProgram {
public:
    virtual ~ScriptProgram() = default;

    /// Runs the code's top level, which defines its functions.
    virtual void load(std::string_view code) = 0;

    [[nodiscard]] virtual bool defines(ScriptHook hook) const = 0;
    virtual void call(ScriptHook hook) = 0;

    /// Tells of a field's new value, and calls its function if there is one.
    virtual void receive(FieldIndex field, const FieldValue& value) = 0;
};

/// Runs the scripts of one scene, one call at a time.
class ScriptEngine {
public:
    virtual ~ScriptEngine() = default;

    /// Throws a ScriptError. The engine must outlive the program.
    [[nodiscard]] virtual std::unique_ptr<ScriptProgram> createProgram(Script& script) = 0;

    /// While it is, no program may be called.
    [[nodiscard]] virtual bool isBusy() const = 0;
};

/// Throws a ScriptError in a build without scripts.
std::shared_ptr<ScriptEngine> createScriptEngine(Scene& scene, const ScriptSettings& settings);

} // namespace scenesound::core
