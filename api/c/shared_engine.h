#pragma once

#include "api/c/source_set.h"
#include "api/engine_parts.h"

#include <condition_variable>

namespace scenesound::detail {

/// What a scenesound_engine stands for: an engine that threads take turns at, with the sources of
/// its host and the thread that can run its clock. All but `pull`, `stop` and `close` need its
/// lock.
///
/// The host's callbacks run without that, so they may take locks of their own and call other
/// engines.
class SharedEngine {
public:
    using Lock = std::unique_lock<std::mutex>;

    SharedEngine(const std::optional<std::filesystem::path>& scene, const Settings& settings);

    /// Throws a StaleHandle once it is closed.
    [[nodiscard]] Lock lock();

    [[nodiscard]] EngineParts& parts() { return *parts_; }
    [[nodiscard]] SourceSet& sources() { return *sources_; }

    using WatchCallback = std::function<void(const Value& value, double time)>;

    /// Takes the place of an earlier one for the same names. An empty callback just ends that.
    void watch(const std::string& node, const std::string& field, WatchCallback callback);

    /// Runs the callbacks that are due, letting go of the lock for each, unless a thread is at
    /// that.
    void runCallbacks(Lock& held);

    /// Throws an Error if this thread is within one.
    void requireNoCallback(std::string_view call) const;

    void start();
    void stop();
    [[nodiscard]] bool isStarted() const { return isStarted_; }

    /// Stops it and frees all that it has.
    void close();

    /// It must not be closed meanwhile.
    void pull(float* samples, std::size_t frames) noexcept;

    [[nodiscard]] HostPose listenerPose();

    /// From then on the listener stays where the host puts it.
    [[nodiscard]] HostPose& listenerToChange();

    void followViewpoint();

    /// While its own clock runs, the steps fall between the host's calls, so the way is glided.
    void move(HostPose& pose, const core::Vector3& position) const;

private:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] Settings withLaterWarnings(Settings settings);
    [[nodiscard]] double now() const;
    void runClock(const std::stop_token& stop);
    void updateScene(double time);

    std::mutex mutex_;
    std::deque<std::function<void()>> dueCallbacks_;
    std::thread::id callingThread_;
    bool isLoaded_ = false;

    std::optional<EngineParts> parts_;
    std::optional<SourceSet> sources_;
    std::map<std::pair<std::string, std::string>, Subscription> watches_;
    std::optional<HostPose> listener_;

    bool isStarted_ = false;
    Clock::time_point startedAt_;
    double timeAtStart_ = 0;
    std::condition_variable_any sleep_;
    std::jthread clock_;
};

} // namespace scenesound::detail
