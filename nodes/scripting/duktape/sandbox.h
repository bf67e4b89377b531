#pragma once

#include "nodes/scripting/duktape/hooks.h"
#include "nodes/scripting/script_engine.h"

#include <duktape.h>

#include <chrono>
#include <deque>

namespace scenesound::core {

/// The address of an object on Duktape's heap. It does not keep the object alive.
using HeapAddress = void*;

/// A Duktape heap within limits of time and memory. The scripts of a scene share one, each with an
/// account of its own.
class Sandbox : private DuktapeHooks {
public:
    struct Account {
        std::size_t bytes = 0;
        std::uint64_t randomState = 0;
    };

    /// `forget` is told when an object that was passed to `watch` is freed.
    Sandbox(Scene& scene, const ScriptSettings& settings, std::function<void(HeapAddress)> forget);
    Sandbox(const Sandbox&) = delete;
    Sandbox& operator=(const Sandbox&) = delete;
    ~Sandbox() override;

    [[nodiscard]] duk_context* context() const { return context_; }

    /// It lives as long as the sandbox, since memory may outlive the script that made it.
    Account& openAccount();

    /// Runs `work`, which may call into scripts and leave values on the stack, as one script call.
    /// Throws a ScriptError if that throws, and a RunawayScript if it passes a limit.
    void run(duk_context* thread, Account& account, const std::function<void()>& work);

    /// Counts memory that the running call makes the scene take. Throws an Error past the limit.
    void charge(std::size_t bytes);

    /// How many calls have passed the limit of time.
    [[nodiscard]] int runawayCount() const { return runawayCount_; }

    static void watch(HeapAddress object);

private:
    struct Header;

    bool isOverdue() override;
    double millisecondsSince1970() override;
    double random() override;

    void* reallocate(void* block, std::size_t size);
    [[nodiscard]] bool hasRoomFor(std::size_t growth) const;
    [[nodiscard]] std::size_t allowedBytes() const;
    [[nodiscard]] double allowedSeconds() const;
    [[noreturn]] void fail(duk_context* thread);

    Scene& scene_;
    ScriptSettings settings_;
    std::function<void(HeapAddress)> forget_;

    std::deque<Account> accounts_{1};
    Account* account_ = &accounts_.front();
    std::size_t totalBytes_ = 0;
    std::size_t chargedBytes_ = 0;
    bool hasRefusedMemory_ = false;

    bool isRunning_ = false;
    bool isOverdue_ = false;
    std::chrono::nanoseconds nextLook_{};
    std::optional<std::chrono::nanoseconds> processorTimeAtStart_;
    int runawayCount_ = 0;

    duk_context* context_ = nullptr;
};

} // namespace scenesound::core
