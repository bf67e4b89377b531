#pragma once

#include "api/c/source_set.h"
#include "api/engine_parts.h"

#include <condition_variable>

namespace scenesound::detail {

/// What a scenesound_engine stands for: an engine that threads take turns at, with the sources of
/// its host and the thread that can run its clock. All but `pull`, `stop` and `close` need its
/// lock.
class SharedEngine {
public:
    using Lock = std::unique_lock<std::recursive_mutex>;

    SharedEngine(const std::optional<std::filesystem::path>& scene, const Settings& settings);

    /// Throws a StaleHandle once it is closed. A callback may take it again.
    [[nodiscard]] Lock lock();

    [[nodiscard]] EngineParts& parts() { return *parts_; }
    [[nodiscard]] SourceSet& sources() { return *sources_; }

    /// By the names of the node and the field.
    [[nodiscard]] std::map<std::pair<std::string, std::string>, Subscription>& watches()
    {
        return watches_;
    }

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

    [[nodiscard]] double now() const;
    void runClock(const std::stop_token& stop);
    void updateScene(double time);

    std::recursive_mutex mutex_;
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
