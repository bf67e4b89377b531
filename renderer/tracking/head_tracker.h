#pragma once

#include "renderer/tracking/axis_map.h"
#include "renderer/tracking/pose_recording.h"
#include "scenegraph/diagnostics.h"

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

namespace scenesound::core {

/// The pose of the listener's head, from a recording, a live tracker or the host. All of it is for
/// any thread, and times are seconds after the load.
class HeadTracker {
public:
    /// Takes the name of a programme that a tracker asks for, and returns whether there is one.
    using ProgrammeChooser = std::function<bool(std::string_view name)>;

    /// A live tracker need not be running yet. Throws an ArgumentError, or an Error if a file
    /// cannot be read or a port cannot be had.
    explicit HeadTracker(const TrackerSettings& settings = {}, ProgrammeChooser chooser = {});

    [[nodiscard]] bool isLive() const { return listener_.joinable(); }
    [[nodiscard]] bool isRecorded() const { return recording_.has_value(); }

    /// It never locks, so it suits the audio thread.
    [[nodiscard]] Rotation orientationAt(double time) const noexcept;

    [[nodiscard]] HeadPose poseAt(double time) const;
    [[nodiscard]] TrackerStatus statusAt(double time) const;

    /// Takes the pose of that time for straight ahead, or else the first that comes.
    void recentre(double time);

    /// Warns of what has gone wrong since the last call.
    void reportNews(Diagnostics& diagnostics);

    // For what listens to a tracker.

    /// In the tracker's own axes. One that is not finite is dropped.
    void receive(const HeadPose& pose);

    void drop(std::string_view cause);
    void chooseProgramme(std::string_view name);

    /// The text follows the tracker's name in a warning.
    void tell(const std::string& text);

private:
    using Clock = std::chrono::steady_clock;

    /// An orientation in one word, to within a hundredth of a degree.
    class SharedRotation {
    public:
        SharedRotation() { store(Rotation::Identity()); }

        void store(const Rotation& rotation) noexcept;
        [[nodiscard]] Rotation load() const noexcept;

    private:
        std::atomic<std::uint64_t> bits_;
    };

    void takeAsCentre(const HeadPose& pose);

    std::string name_;
    AxisMap axes_;
    ProgrammeChooser chooser_;
    std::optional<PoseRecording> recording_;

    SharedRotation orientation_;
    SharedRotation centreOrientation_;

    mutable std::mutex mutex_; ///< For those below.
    Vector3 position_ = Vector3::Zero();
    Vector3 centrePosition_ = Vector3::Zero();
    bool wantsCentre_ = false;
    std::size_t poses_ = 0;
    std::size_t droppedPackets_ = 0;
    Clock::time_point lastHeard_ = Clock::now();
    std::vector<Message> news_;

    std::jthread listener_; ///< The last, so that it ends first.
};

} // namespace scenesound::core
