#include "api/c/shared_engine.h"

#include "api/c/results.h"

namespace scenesound::detail {

SharedEngine::SharedEngine(const std::optional<std::filesystem::path>& scene,
                           const Settings& settings)
    : parts_(std::in_place, scene, settings), sources_(parts_->hosted().world().scene())
{
    if (!scene) {
        listener_.emplace();
    }
    parts_->hosted().beforeStep = [this](double time) { updateScene(time); };
}

SharedEngine::Lock SharedEngine::lock()
{
    Lock lock(mutex_);
    if (!parts_) {
        throw StaleHandle("engine");
    }
    return lock;
}

void SharedEngine::start()
{
    parts_->requireOutput(false, "starting");
    parts_->requireNoCallback("starting");
    if (!std::exchange(isStarted_, true)) {
        startedAt_ = Clock::now();
        timeAtStart_ = parts_->hosted().time();

        // A thread that is still there has failed, and has let go of the lock for good.
        clock_ = std::jthread([this](const std::stop_token& stop) { runClock(stop); });
    }
}

void SharedEngine::stop()
{
    std::jthread leaving; // It is joined last, since it needs the lock to end.
    const Lock held = lock();
    parts_->requireNoCallback("stopping");
    leaving = std::move(clock_);
    leaving.request_stop();
    isStarted_ = false;
    parts_->hosted().halt();
}

void SharedEngine::close()
{
    std::jthread leaving;
    const Lock held = lock();
    leaving = std::move(clock_);
    leaving.request_stop();
    watches_.clear();
    sources_.reset();
    parts_.reset();
}

void SharedEngine::pull(float* samples, std::size_t frames) noexcept
{
    core::HostedEngine& hosted = parts_->hosted();
    hosted.pull({samples, frames * hosted.mixer().channels().size()});
}

HostPose SharedEngine::listenerPose()
{
    const core::Affine& pose = parts_->hosted().world().tree().listener().pose();
    return listener_.value_or(HostPose{core::Glide(pose.translation()), pose.linear()});
}

HostPose& SharedEngine::listenerToChange()
{
    return listener_.emplace(listenerPose());
}

void SharedEngine::followViewpoint()
{
    listener_.reset();
    parts_->hosted().world().soundSystem().setFixedListener(std::nullopt);
}

void SharedEngine::move(HostPose& pose, const core::Vector3& position) const
{
    if (isStarted_) {
        pose.glide.moveTo(position, now());
    } else {
        pose.glide.jumpTo(position);
    }
}

double SharedEngine::now() const
{
    return timeAtStart_ + std::chrono::duration<double>(Clock::now() - startedAt_).count();
}

void SharedEngine::runClock(const std::stop_token& stop)
{
    constexpr std::chrono::milliseconds interval{5};

    Lock held(mutex_);
    while (!stop.stop_requested()) {
        if (guarded([this] { parts_->advanceTo(now()); }) != SCENESOUND_OK) {
            parts_->hosted().halt();
            parts_->warn(std::string("the engine has stopped: ") + scenesound_last_error());
            guarded([this] { parts_->runCallbacks(); });
            isStarted_ = false;
            return;
        }
        sleep_.wait_for(held, stop, interval, [] { return false; });
    }
}

void SharedEngine::updateScene(double time)
{
    sources_->updateScene(time);
    if (listener_) {
        core::Affine pose(listener_->orientation);
        pose.translation() = listener_->glide.at(time);
        parts_->hosted().world().soundSystem().setFixedListener(pose);
    }
}

} // namespace scenesound::detail
