#include "api/c/shared_engine.h"

#include "api/c/results.h"

namespace scenesound::detail {

SharedEngine::SharedEngine(const std::optional<std::filesystem::path>& scene,
                           const Settings& settings)
    : parts_(std::in_place, scene, withLaterWarnings(settings)),
      sources_(parts_->hosted().world().scene())
{
    if (!scene) {
        listener_.emplace();
    }
    parts_->hosted().beforeStep = [this](double time) { updateScene(time); };
    isLoaded_ = true;
}

Settings SharedEngine::withLaterWarnings(Settings settings)
{
    if (settings.onWarning) {
        settings.onWarning = [this, callback = settings.onWarning](const Message& message) {
            if (isLoaded_) {
                dueCallbacks_.emplace_back([callback, message] { callback(message); });
            } else {
                callback(message);
            }
        };
    }
    return settings;
}

void SharedEngine::watch(const std::string& node, const std::string& field, WatchCallback callback)
{
    if (!callback) {
        watches_.erase({node, field});
        return;
    }

    // The subscription owns it, so what is still due ends with that.
    const auto note = [this, owned = std::make_shared<WatchCallback>(std::move(callback))](
                          const Value& value, double time) {
        Value plain = value;
        plain.nodes.clear();
        dueCallbacks_.emplace_back([known = std::weak_ptr(owned), plain, time] {
            if (const auto present = known.lock()) {
                (*present)(plain, time);
            }
        });
    };
    watches_.insert_or_assign({node, field}, parts_->link().scene().find(node).watch(field, note));
}

void SharedEngine::runCallbacks(Lock& held)
{
    if (callingThread_ != std::thread::id()) {
        return;
    }

    // Those that these bring about wait for the next call, so that none can go round for ever.
    for (std::size_t left = dueCallbacks_.size(); left > 0 && parts_; --left) {
        const std::function<void()> callback = std::move(dueCallbacks_.front());
        dueCallbacks_.pop_front();
        callingThread_ = std::this_thread::get_id();
        held.unlock();
        guarded(callback);
        held.lock();
        callingThread_ = {};
    }
}

void SharedEngine::requireNoCallback(std::string_view call) const
{
    if (callingThread_ == std::this_thread::get_id()) {
        throw Error(Error::Kind::State,
                    std::string(call) + " cannot be done from within a callback");
    }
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
    requireNoCallback("starting");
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
    requireNoCallback("stopping");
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
    const core::Affine& pose = parts_->hosted().world().tree().listener().bodyPose();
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
            runCallbacks(held);
            isStarted_ =
                isStarted_ && stop.stop_requested(); // Unless it was started anew meanwhile.
            return;
        }
        runCallbacks(held);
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
