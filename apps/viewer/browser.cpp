#include "apps/viewer/browser.h"

#include "api/errors.h"
#include "apps/viewer/links.h"
#include "apps/viewer/opening.h"
#include "renderer/output/silent_device.h"

namespace scenesound::core::view {

class Browser::Usher : public scenesound::Renderer {
public:
    explicit Usher(Browser& browser) : browser_(browser) {}

    void attachToScene(const scenesound::Scene& /*scene*/) override
    {
        browser_.pilot_.emplace(browser_.engine_, *browser_.picture_);
    }

    void renderFrame() override {}

    void detachFromScene() override
    {
        browser_.pilot_.reset();
        browser_.pointer_ = {};
    }

private:
    Browser& browser_;
};

Browser::Browser(const ViewOptions& options, const Picture::Settings& picture)
    : notices_(options.echo), file_(options.file.value_or("")), engine_(start(options)),
      desk_(engine_, meters_, options, notices_)
{
    picture_->settings = picture;
    engine_.attach(picture_);
    engine_.attach(std::make_shared<Usher>(*this));
    watchFiles();

    if (options.engine.world.listener) {
        pilot_->placeAt(*options.engine.world.listener);
    }
}

scenesound::Engine Browser::start(ViewOptions options)
{
    using Kind = scenesound::Error::Kind;

    options.engine.mix.stages.push_back(meters_.stageFactory());
    for (;;) {
        try {
            return openEngine(options, Output::Device, notices_);
        } catch (const scenesound::Error& error) {
            std::error_code ignored;
            if (error.kind() == Kind::Device && options.device.empty()) {
                notices_.warn({{}, 0, std::string(error.what()) + "; running without sound"});
                options.device = SilentDevice::name;
                lacksDevice_ = true;
            } else if (error.kind() == Kind::File && !options.isStrict && options.file &&
                       is_regular_file(*options.file, ignored)) {
                notices_.fail(error.what());
                options.file.reset();
                options.engine.world.viewpoint.reset();
                options.engine.world.events.clear();
                options.engine.world.touches.clear();
                hasEverLoaded_ = false;
            } else {
                throw;
            }
        }
    }
}

void Browser::step(const Steering& steering, bool areSoundsShown)
{
    // However long a frame takes, a key moves the user no further than in this.
    constexpr double longestSteering = 0.25;

    if (const std::set<std::string> saved = watch_.takeChanged();
        !saved.empty() && areReadable(saved)) {
        reload();
    }
    if (hasWorldFailed_) {
        return;
    }

    const bool isFirst = !lastStep_;
    const double interval = takeInterval();
    try {
        pilot_->steer(steering, std::min(interval, longestSteering));
        engine_.advanceTo(engine_.time() + interval);
        picture_->settings.movies.soundDelay = engine_.outputDelay().total();
    } catch (const scenesound::Error& error) {
        if (error.kind() == scenesound::Error::Kind::Device) {
            throw;
        }
        halt(error.what());
        return;
    } catch (const Error& error) {
        halt(error.what());
        return;
    }
    desk_.update(interval, areSoundsShown);

    // The first frame loads all textures, and the world's clock waits for that.
    if (isFirst) {
        glFinish();
        lastStep_ = Clock::now();
    }
    if (const auto& files = picture_->world().scene().resolver().localFiles();
        files.size() != watchedCount_) {
        watch_.add(files);
        watchedCount_ = files.size();
    }
}

/// The clock follows the sound's, so that movies and animations stay in step with long clips.
double Browser::takeInterval()
{
    constexpr double longest = 5;
    constexpr double catchUpTime = 2;

    // More comes from the program having been stopped. The world then just goes on.
    constexpr double mostDrift = 0.5;
    if (std::abs(engine_.drift() - forgivenDrift_) > mostDrift) {
        forgivenDrift_ = engine_.drift();
    }

    const Clock::time_point now = Clock::now();
    const std::chrono::duration<double> interval =
        now - std::exchange(lastStep_, now).value_or(now);
    const double passed = std::min(interval.count(), longest);
    return passed + (engine_.drift() - forgivenDrift_) * std::min(passed / catchUpTime, 1.0);
}

void Browser::halt(const std::string& cause)
{
    hasWorldFailed_ = true;
    notices_.fail("the world has stopped: " + cause);
    engine_.setVolume(0);
}

void Browser::open(const std::filesystem::path& file, const std::string& viewpoint)
{
    const std::optional<Stop> here = hasEverLoaded_ && file_ != file && !file_.empty()
                                         ? std::optional(Stop{file_, pilot_->bookmark()})
                                         : std::nullopt;
    if (!load(file)) {
        return;
    }
    if (here) {
        history_.push_back(*here);
    }
    if (!viewpoint.empty()) {
        goToViewpoint(viewpoint, nullptr);
    }
}

void Browser::reload()
{
    const std::optional<Pilot::Bookmark> place =
        hasEverLoaded_ ? std::optional(pilot_->bookmark()) : std::nullopt;
    const SoundDesk::Mutes mutes = desk_.mutes();
    if (!file_.empty() && load(file_)) {
        desk_.restore(mutes);
        notices_.tell("Reloaded " + file_.filename().string());
        if (place) {
            pilot_->returnTo(*place);
        }
    }
}

void Browser::goBack()
{
    if (canGoBack()) {
        const Stop stop = history_.back();
        history_.pop_back();
        if (load(stop.file)) {
            pilot_->returnTo(stop.place);
        }
    }
}

bool Browser::load(const std::filesystem::path& file)
{
    std::vector<Message> former = std::exchange(notices_.warnings, {});
    try {
        engine_.load(file);
    } catch (const scenesound::Error& error) {
        notices_.warnings = std::move(former);
        notices_.fail(error.what());
        return false;
    }

    file_ = file;
    hasEverLoaded_ = true;
    hasWorldFailed_ = false;
    lastStep_.reset();
    notices_.error.clear();
    desk_.forgetSounds();
    desk_.setVolume(desk_.volume());
    watchFiles();
    return true;
}

/// A fault in an inlined file is only a warning, and would leave a hole in the world.
bool Browser::areReadable(const std::set<std::string>& files)
{
    Scene& scene = picture_->world().scene();
    Diagnostics ignored;
    UrlResolver resolver;
    DocumentLibrary library(ignored, scene.documents().types(), resolver, scene.limits());
    try {
        for (const std::string& file : files) {
            if (file != file_ && scene.documents().locations().contains(file)) {
                library.openMain(file);
            }
        }
    } catch (const Error& error) {
        notices_.fail(detail::toPublic(error, scenesound::Error::Kind::File).what());
        return false;
    }
    return true;
}

void Browser::watchFiles()
{
    watch_.watch({file_});
    watchedCount_ = 0;
}

void Browser::pointAt(const std::optional<Vector2>& place)
{
    affectWorld([&] {
        pointer_.moveTo(place ? std::optional(picture_->camera().through(*place)) : std::nullopt,
                        picture_->displayList());
    });
}

bool Browser::press()
{
    affectWorld([this] { pointer_.press(); });
    return pointer_.isPressed();
}

void Browser::release()
{
    const Node* anchor = nullptr;
    affectWorld([&] { anchor = pointer_.release(); });
    if (anchor == nullptr) {
        return;
    }

    try {
        const Link link = linkOf(*anchor);
        if (link.page) {
            offeredPage = link.page;
        } else if (link.world) {
            open(*link.world, link.viewpoint);
        } else {
            goToViewpoint(link.viewpoint, anchor);
        }
    } catch (const Error& error) {
        notices_.fail(error.what());
    }
}

void Browser::affectWorld(const std::function<void()>& action)
{
    try {
        if (!hasWorldFailed_) {
            action();
        }
    } catch (const Error& error) {
        halt(error.what());
    }
}

/// The names of the asker's own file come first.
void Browser::goToViewpoint(const std::string& name, const Node* asker)
{
    Node* found = asker != nullptr ? asker->scope()->find(name) : nullptr;
    if (found == nullptr) {
        const auto all = NodeCatalog::of<Viewpoint>(picture_->world().scene(), "Viewpoint");
        const auto named = std::ranges::find(all.nodes(), name, &Node::name);
        found = named != all.nodes().end() ? *named : nullptr;
    }
    if (auto* viewpoint = found != nullptr ? dynamic_cast<Viewpoint*>(&found->actual()) : nullptr) {
        affectWorld([&] { pilot_->goTo(*viewpoint); });
    } else {
        notices_.tell("The link leads to a Viewpoint " + inQuotes(name) + ", which is not there");
    }
}

} // namespace scenesound::core::view
