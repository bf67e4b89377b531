#include "nodes/scripting/duktape/runtime_text.h"
#include "nodes/scripting/duktape/scene_access.h"

#include <array>
#include <bitset>
#include <utility>

namespace scenesound::core {
namespace {

/// In the order of ScriptHook.
constexpr std::array hookNames{"initialize", "prepareEvents", "eventsProcessed", "shutdown"};

/// A script may make a script that makes two more.
constexpr std::size_t mostMadeInCascade = 2000;

/// Even one that gets no time at all takes some before it is found out.
constexpr int mostRunaways = 40;

class DuktapeEngine : public ScriptEngine {
public:
    DuktapeEngine(Scene& scene, const ScriptSettings& settings)
        : scene_(scene), bridge_(scene, settings), access_(scene, bridge_)
    {
        duk_context* context = sandbox().context();
        sandbox().run(context, sandbox().openAccount(), [&] {
            duk_push_heap_stash(context);
            duk_push_string(context, "runtime");
            duk_compile_lstring_filename(context, DUK_COMPILE_FUNCTION, runtimeText().data(),
                                         runtimeText().size());
            duk_push_global_object(context);
            access_.pushHostObject(context);
            duk_call(context, 2);
            duk_put_prop_string(context, -2, "runtime");
        });

        // Every closure is part of a cycle, so counting references alone frees few nodes' objects.
        scene.setHoldSweeper([context] { duk_gc(context, 0); });
    }

    DuktapeEngine(const DuktapeEngine&) = delete;
    DuktapeEngine& operator=(const DuktapeEngine&) = delete;
    ~DuktapeEngine() override { scene_.setHoldSweeper(nullptr); }

    [[nodiscard]] std::unique_ptr<ScriptProgram> createProgram(Script& script) override;
    [[nodiscard]] bool isBusy() const override { return isBusy_; }

    [[nodiscard]] Sandbox& sandbox() { return bridge_.sandbox(); }
    [[nodiscard]] ValueBridge& bridge() { return bridge_; }
    [[nodiscard]] SceneAccess& access() { return access_; }

    /// What a script has sent before it fails is still sent.
    void run(Script& script, duk_context* thread, Sandbox::Account& account,
             const std::function<void()>& work)
    {
        if (sandbox().runawayCount() >= mostRunaways) {
            throw RunawayScript(std::to_string(mostRunaways) +
                                " others have passed the limit of time (--max-script-time)");
        }

        isBusy_ = true;
        access_.beginCall(script);
        std::exception_ptr failure;
        try {
            sandbox().run(thread, account, work);
        } catch (const ScriptError&) {
            failure = std::current_exception();
        }
        access_.finishCall();
        isBusy_ = false;

        if (failure) {
            std::rethrow_exception(failure);
        }
    }

private:
    Scene& scene_;
    ValueBridge bridge_;
    SceneAccess access_;
    bool isBusy_ = false;
    std::uint64_t countedCascade_ = 0;
    std::size_t madeInCascade_ = 0;
};

/// A Duktape thread whose global object is its own, and inherits the built-in objects. The bottom
/// of its stack holds the state that ecmascript/runtime.js keeps for it.
class DuktapeProgram : public ScriptProgram {
public:
    DuktapeProgram(DuktapeEngine& engine, Script& script)
        : engine_(engine), script_(script), account_(engine.sandbox().openAccount())
    {
        duk_context* context = engine.sandbox().context();
        engine.run(script, context, account_, [&] {
            duk_push_heap_stash(context);
            duk_push_pointer(context, this);
            duk_push_thread(context);
            thread_ = duk_get_context(context, -1);

            ValueBridge::pushRuntimeFunction(context, "createScript");
            duk_call(context, 0);
            duk_get_prop_string(context, -1, "global");
            duk_xmove_top(thread_, context, 2);
            duk_set_global_object(thread_);
            duk_put_prop(context, -3);
        });
    }

    DuktapeProgram(const DuktapeProgram&) = delete;
    DuktapeProgram& operator=(const DuktapeProgram&) = delete;

    ~DuktapeProgram() override
    {
        duk_context* context = engine_.sandbox().context();
        duk_push_heap_stash(context);
        duk_push_pointer(context, this);
        duk_del_prop(context, -2);
        duk_pop(context);

        // Functions and their global object hold each other, which only a full collection sees.
        if (account_.bytes > worthCollecting) {
            duk_gc(context, 0);
        }
    }

    void load(std::string_view code) override
    {
        engine_.run(script_, thread_, account_, [&] {
            pushEntry("bindFields");
            duk_push_uint(thread_, static_cast<duk_uint_t>(script_.firstOwnField()));
            duk_call(thread_, 3);

            pushEntry("load");
            compile(code);
            const duk_int_t status = duk_pcall(thread_, 3);

            // Functions are defined before the top level runs, so they are there if that fails.
            for (std::size_t hook = 0; hook < hookNames.size(); ++hook) {
                duk_get_global_string(thread_, hookNames.at(hook));
                hooks_[hook] = duk_is_callable(thread_, -1) != 0;
                duk_pop(thread_);
            }
            if (status != DUK_EXEC_SUCCESS) {
                duk_throw_raw(thread_);
            }
        });
    }

    [[nodiscard]] bool defines(ScriptHook hook) const override
    {
        return hooks_[static_cast<std::size_t>(hook)];
    }

    void call(ScriptHook hook) override
    {
        engine_.run(script_, thread_, account_, [&] {
            pushEntry("callHook");
            duk_push_string(thread_, hookNames.at(static_cast<std::size_t>(hook)));
            duk_push_number(thread_, script_.scene().events().now());
            duk_call(thread_, 4);
        });
    }

    void receive(FieldIndex field, const FieldValue& value) override
    {
        engine_.run(script_, thread_, account_, [&] {
            pushEntry("receive");
            duk_push_uint(thread_, static_cast<duk_uint_t>(field));
            engine_.access().pushValue(thread_, script_, field, value);
            duk_push_number(thread_, script_.scene().events().now());
            duk_call(thread_, 5);
        });
    }

private:
    static constexpr std::size_t worthCollecting = 1 << 20;

    /// Pushes a function of the runtime, and the two arguments that they all start with. The node
    /// is not kept between calls, since a node that scripts hold cannot be collected.
    void pushEntry(const char* name)
    {
        ValueBridge::pushRuntimeFunction(thread_, name);
        duk_dup(thread_, 0);
        engine_.bridge().pushNode(thread_, &script_);
    }

    /// Leaves the code on the stack as a function. Code that is no ES5 gets a second chance.
    void compile(std::string_view code)
    {
        // What eval code declares can be declared anew, as a field's variable must be if a function
        // has its name. But strict eval code would keep its functions to itself.
        const bool mayBeStrict = code.find("use strict") != std::string_view::npos;
        const duk_uint_t kind = mayBeStrict ? 0 : DUK_COMPILE_EVAL;

        duk_push_string(thread_, "script");
        if (duk_pcompile_lstring_filename(thread_, kind, code.data(), code.size()) == 0) {
            return;
        }
        duk_pop(thread_);

        ValueBridge::pushRuntimeFunction(thread_, "asEs5");
        duk_push_lstring(thread_, code.data(), code.size());
        duk_call(thread_, 1);
        duk_push_string(thread_, "script");
        duk_compile(thread_, kind);
    }

    DuktapeEngine& engine_;
    Script& script_;
    Sandbox::Account& account_;
    duk_context* thread_ = nullptr;
    std::bitset<hookNames.size()> hooks_;
};

std::unique_ptr<ScriptProgram> DuktapeEngine::createProgram(Script& script)
{
    if (std::exchange(countedCascade_, scene_.events().cascade()) != scene_.events().cascade()) {
        madeInCascade_ = 0;
    }
    if (&script.scope()->outermost() != &scene_.mainScope() &&
        ++madeInCascade_ > mostMadeInCascade) {
        throw RunawayScript("scripts have made more than " + std::to_string(mostMadeInCascade) +
                            " scripts at one time");
    }
    return std::make_unique<DuktapeProgram>(*this, script);
}

} // namespace

std::shared_ptr<ScriptEngine> createScriptEngine(Scene& scene, const ScriptSettings& settings)
{
    return std::make_shared<DuktapeEngine>(scene, settings);
}

} // namespace scenesound::core
