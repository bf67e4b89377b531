#include "renderer/tracking/head_tracker.h"

#include "renderer/extensions/public_space.h"
#include "renderer/tracking/tracker_listeners.h"

#include <bit>
#include <utility>

namespace scenesound::core {
namespace {

using PackedRotation = std::array<std::int16_t, 4>;

/// A tracker that has sent no pose for so long after the start gets a warning.
constexpr std::chrono::seconds patienceForFirstPose{3};

constexpr std::size_t mostTrackerNews = 16;

} // namespace

void HeadTracker::SharedRotation::store(const Rotation& rotation) noexcept
{
    PackedRotation packed{};
    Eigen::Map<Eigen::Array<std::int16_t, 4, 1>>(packed.data()) =
        (32767 * rotation.coeffs().array()).round().cast<std::int16_t>();
    bits_ = std::bit_cast<std::uint64_t>(packed);
}

Rotation HeadTracker::SharedRotation::load() const noexcept
{
    const auto [x, y, z, w] = std::bit_cast<PackedRotation>(bits_.load());
    return Rotation(w, x, y, z).normalized();
}

HeadTracker::HeadTracker(const TrackerSettings& settings, ProgrammeChooser chooser)
    : name_("the tracker " + inQuotes(settings.address)), axes_(settings),
      chooser_(std::move(chooser))
{
    const std::optional<TrackerAddress> address = TrackerAddress::parse(settings.address);
    if (!address && !settings.address.empty()) {
        news_ = recording_.emplace(settings.address).warnings();
    }
    if (settings.recentresAtStart) {
        recentre(0);
    }
    if (address) {
        listener_ = listenToTracker(*address, settings.sensor, *this);
    }
}

Rotation HeadTracker::orientationAt(double time) const noexcept
{
    const HeadPose pose =
        recording_ ? axes_.apply(recording_->at(time)) : HeadPose{orientation_.load()};
    return pose.relativeTo({centreOrientation_.load()}).orientation;
}

HeadPose HeadTracker::poseAt(double time) const
{
    const std::scoped_lock lock(mutex_);
    const HeadPose pose =
        recording_ ? axes_.apply(recording_->at(time)) : HeadPose{orientation_.load(), position_};
    return pose.relativeTo({centreOrientation_.load(), centrePosition_});
}

TrackerStatus HeadTracker::statusAt(double time) const
{
    const HeadPose pose = poseAt(time);
    TrackerStatus status{toPose(Affine(Eigen::Translation3d(pose.position) * pose.orientation))};

    const std::scoped_lock lock(mutex_);
    status.poses = poses_;
    status.droppedPackets = droppedPackets_;
    if (poses_ > 0) {
        status.age = std::chrono::duration<double>(Clock::now() - lastHeard_).count();
    }
    return status;
}

void HeadTracker::recentre(double time)
{
    const std::scoped_lock lock(mutex_);
    if (recording_) {
        takeAsCentre(axes_.apply(recording_->at(time)));
    } else if (poses_ > 0) {
        takeAsCentre({orientation_.load(), position_});
    } else {
        wantsCentre_ = true;
    }
}

void HeadTracker::takeAsCentre(const HeadPose& pose)
{
    centreOrientation_.store(pose.orientation);
    centrePosition_ = pose.position;
}

void HeadTracker::reportNews(Diagnostics& diagnostics)
{
    std::unique_lock lock(mutex_);
    const bool isOverdue =
        isLive() && poses_ == 0 && Clock::now() - lastHeard_ > patienceForFirstPose;
    const std::vector<Message> news = std::exchange(news_, {});
    lock.unlock();

    for (const Message& message : news) {
        diagnostics.warn({message.file, message.line}, message.text);
    }
    if (isOverdue) {
        diagnostics.warn({}, name_ + " has sent no pose so far");
    }
}

void HeadTracker::receive(const HeadPose& pose)
{
    if (!(std::abs(pose.orientation.norm() - 1) < 0.5 &&
          pose.position.norm() < HeadPose::farthest)) {
        drop("its numbers are no pose");
        return;
    }
    const HeadPose mapped = axes_.apply({pose.orientation.normalized(), pose.position});

    const std::scoped_lock lock(mutex_);
    if (std::exchange(wantsCentre_, false)) {
        takeAsCentre(mapped);
    }
    orientation_.store(mapped.orientation);
    position_ = mapped.position;
    lastHeard_ = Clock::now();
    ++poses_;
}

void HeadTracker::drop(std::string_view cause)
{
    tell("has sent a bad packet, which was dropped: " + std::string(cause));
    const std::scoped_lock lock(mutex_);
    ++droppedPackets_;
}

void HeadTracker::chooseProgramme(std::string_view name)
{
    if (chooser_ && !chooser_(name)) {
        tell("has asked for " + inQuotes(name) + ", which names no one soundtrack");
    }
}

void HeadTracker::tell(const std::string& text)
{
    const Message message{{}, 0, name_ + " " + text};
    const std::scoped_lock lock(mutex_);
    if (news_.size() < mostTrackerNews &&
        std::ranges::count(news_, message.text, &Message::text) == 0) {
        news_.push_back(message);
    }
}

} // namespace scenesound::core
