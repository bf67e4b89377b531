#pragma once

#include "apps/viewer/file_watch.h"
#include "apps/viewer/input/pilot.h"
#include "apps/viewer/input/pointer.h"
#include "apps/viewer/sound/sound_desk.h"

namespace scenesound::core::view {

/// A world that runs in real time with its picture and its sound, and the ways from one world to
/// the next: what the standard calls a browser. It knows of no window, but needs an OpenGL context.
///
/// Once it exists, what fails becomes a notice, and the world that there is goes on.
class Browser {
public:
    /// A file that is faulty gives an empty world until it is saved again; one that is missing
    /// throws.
    Browser(const ViewOptions& options, const Picture::Settings& picture);
    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;
    ~Browser() = default;

    /// Steps the world to now, and draws it. Throws if the sound device has failed for good.
    void step(const Steering& steering, bool areSoundsShown);

    void open(const std::filesystem::path& file, const std::string& viewpoint = {});

    /// Keeps the camera.
    void reload();

    [[nodiscard]] bool canGoBack() const { return !history_.empty(); }
    void goBack();

    // The mouse. A place is as the Camera has it, or none if the mouse is off the picture.

    void pointAt(const std::optional<Vector2>& place);

    /// Returns whether the world takes the click.
    bool press();
    void release();

    /// Empty if none has been opened.
    [[nodiscard]] const std::filesystem::path& file() const { return file_; }

    /// Whether the device that was asked for could not be opened.
    [[nodiscard]] bool lacksDevice() const { return lacksDevice_; }

    /// Whether the world has gone past a limit, and stands still until another is loaded.
    [[nodiscard]] bool hasStopped() const { return hasWorldFailed_; }

    [[nodiscard]] const scenesound::Engine& engine() const { return engine_; }
    [[nodiscard]] Picture& picture() { return *picture_; }
    [[nodiscard]] Pilot& pilot() { return *pilot_; }
    [[nodiscard]] const Pointer& pointer() const { return pointer_; }
    [[nodiscard]] SoundDesk& desk() { return desk_; }
    [[nodiscard]] Notices& notices() { return notices_; }

    /// The address that an Anchor has led to, if that is no world. Whoever deals with it clears it.
    std::optional<std::string> offeredPage;

private:
    using Clock = std::chrono::steady_clock;

    struct Stop {
        std::filesystem::path file;
        Pilot::Bookmark place;
    };

    /// Keeps the Pilot and the Pointer for just as long as each world lasts.
    class Usher;

    [[nodiscard]] scenesound::Engine start(ViewOptions options);

    /// Returns whether it has loaded.
    bool load(const std::filesystem::path& file);

    /// Runs what sends events, unless the world has stopped.
    void affectWorld(const std::function<void()>& action);
    void halt(const std::string& cause);

    void goToViewpoint(const std::string& name, const Node* asker);
    [[nodiscard]] bool areReadable(const std::set<std::string>& files);
    void watchFiles();
    [[nodiscard]] double takeInterval();

    Notices notices_;
    SoundMeters meters_;
    std::filesystem::path file_;
    bool lacksDevice_ = false;
    bool hasEverLoaded_ = true;
    std::optional<Pilot> pilot_;
    Pointer pointer_;
    std::shared_ptr<Picture> picture_ = std::make_shared<Picture>();
    scenesound::Engine engine_;
    SoundDesk desk_;

    FileWatch watch_;
    std::size_t watchedCount_ = 0;
    std::vector<Stop> history_;
    std::optional<Clock::time_point> lastStep_;
    double forgivenDrift_ = 0;
    bool hasWorldFailed_ = false;
};

} // namespace scenesound::core::view
