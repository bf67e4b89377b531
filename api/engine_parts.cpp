#include "api/engine_parts.h"

#include "api/errors.h"
#include "api/settings.h"
#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "renderer/acoustics/ray_caster.h"
#include "renderer/engine/event_values.h"
#include "renderer/extensions/public_space.h"
#include "renderer/layout/layout_choice.h"
#include "renderer/output/audio_file_writer.h"
#include "renderer/soundtrack/playlist.h"
#include "scenegraph/text.h"

#include <cstdio>

namespace scenesound::detail {

namespace {

/// In seconds. A longer step is likely a time on another clock, such as that of the day.
constexpr double longestStep = 3600;

constexpr double longestSound = 1e7;

/// Runs a function when it goes.
template <typename Function>
class AtExit {
public:
    explicit AtExit(Function function) : function_(std::move(function)) {}
    AtExit(const AtExit&) = delete;
    AtExit& operator=(const AtExit&) = delete;
    ~AtExit() { function_(); }

private:
    Function function_;
};

/// Sets a flag for as long as the result exists.
auto raised(bool& flag)
{
    flag = true;
    return AtExit([&flag] { flag = false; });
}

void printWarning(const Message& message)
{
    std::fprintf(stderr, "%s\n", core::printable(message.format("warning")).c_str());
}

} // namespace

EngineParts::EngineParts(const std::optional<std::filesystem::path>& file, const Settings& settings)
    : EngineParts(file, settings, toEngineSettings(settings))
{
}

EngineParts::EngineParts(const std::optional<std::filesystem::path>& file, const Settings& settings,
                         const core::EngineSettings& coreSettings)
    : onWarning_(settings.onWarning ? settings.onWarning : printWarning),
      onPrint_(settings.onPrint), firstLayoutName_(settings.layout),
      firstLayout_(coreSettings.mix.layout), tracker_(coreSettings.mix.tracker),
      diagnostics_(makeDiagnostics())
{
    try {
        hosted_ = std::make_unique<core::HostedEngine>(file, coreSettings, settings.output,
                                                       toDeviceSettings(settings), *diagnostics_);
    } catch (const core::Error&) {
        passOnMessages();
        throw;
    }
    linkWorld();
    runCallbacks();
}

std::unique_ptr<core::Diagnostics> EngineParts::makeDiagnostics()
{
    auto diagnostics = std::make_unique<core::Diagnostics>(
        [this](const Message& message) { messages_.emplace_back(&onWarning_, message); });
    if (onPrint_) {
        diagnostics->setPrinter(
            [this](const Message& message) { messages_.emplace_back(&onPrint_, message); });
    }
    return diagnostics;
}

void EngineParts::linkWorld()
{
    link_.emplace(hosted_->world());
    hosted_->afterStep = [this] {
        runCallbacks();
        if (endFinder_) {
            endFinder_->observe();
        }
    };
}

EngineParts::~EngineParts()
{
    isInCallback_ = true;
    for (; !renderers_.empty(); renderers_.pop_back()) {
        renderers_.back()->detachFromScene();
    }
}

void EngineParts::load(const std::filesystem::path& file)
{
    requireNoCallback("load");
    std::unique_ptr<core::Diagnostics> diagnostics = makeDiagnostics();
    std::unique_ptr<core::HostedEngine> next;
    try {
        next = std::make_unique<core::HostedEngine>(file, *hosted_, *diagnostics);
    } catch (const core::Error&) {
        runCallbacks();
        throw;
    }

    const std::vector<std::shared_ptr<Renderer>> renderers = renderers_;
    while (!renderers_.empty()) {
        detach(*renderers_.back());
    }
    link_.reset();
    hosted_ = std::move(next);
    diagnostics_ = std::move(diagnostics);
    linkWorld();
    for (const auto& renderer : renderers) {
        attach(renderer);
    }
    runCallbacks();
}

void EngineParts::advanceTo(double time)
{
    requireNoCallback("stepping");
    checked("the time, in seconds after the load,", time, 0, hosted_->time() + longestStep);

    hosted_->advanceTo(time);
    hosted_->reportTrouble();
    runCallbacks();

    const auto guard = raised(isInCallback_);
    passOnPlayedSound();
    for (const auto& renderer : renderers_) {
        renderer->renderFrame();
    }
}

void EngineParts::play(std::optional<double> duration)
{
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds interval{10};

    requireOutput(false, "play");
    requireNoCallback("play");
    checked("the duration", duration.value_or(0), 0, longestSound);

    const double rate = hosted_->mixer().format().rate;
    const auto forget = AtExit([this] { endFinder_.reset(); });
    endFinder_.emplace(hosted_->world(), hosted_->backEnd(),
                       std::llround(hosted_->backEnd().time() * rate), duration, std::nullopt);

    // With a duration the next call can go on without a gap. Otherwise the end must be heard.
    const double firstTime = hosted_->time();
    const auto isOver = [&] {
        if (duration) {
            return hosted_->time() >= firstTime + *duration;
        }
        const double heard = hosted_->backEnd().time() - hosted_->outputDelay().total();
        return endFinder_->end() && heard * rate >= static_cast<double>(*endFinder_->end());
    };

    for (const Clock::time_point start = Clock::now(); !isOver();) {
        std::this_thread::sleep_for(interval);
        const double elapsed = std::chrono::duration<double>(Clock::now() - start).count();
        advanceTo(firstTime + std::min(elapsed, duration.value_or(elapsed)));
    }
}

void EngineParts::render(std::span<float> interleaved)
{
    requireOutput(true, "rendering");
    requireNoCallback("rendering");
    const std::size_t channels = hosted_->mixer().channels().size();
    if (interleaved.size() % channels != 0) {
        throw Error(Error::Kind::Argument, std::to_string(interleaved.size()) +
                                               " samples are no whole frames of " +
                                               std::to_string(channels) + " channels");
    }

    hosted_->render(interleaved);
    hosted_->reportTrouble();
    runCallbacks();
}

void EngineParts::renderToFile(const std::filesystem::path& file, std::optional<double> duration)
{
    requireOutput(true, "rendering");
    requireNoCallback("rendering");
    checked("the duration", duration.value_or(0), 0, longestSound);

    const core::Mixer& mixer = hosted_->mixer();
    core::AudioFileWriter writer(file, static_cast<int>(mixer.format().rate), mixer.channels());
    const auto forget = AtExit([this] { endFinder_.reset(); });
    endFinder_.emplace(hosted_->world(), hosted_->backEnd(), hosted_->renderedFrames(), duration,
                       core::usualLoopLimit);

    // The end is found by the steps, and so before the samples come to it.
    std::vector<float> samples;
    while (!endFinder_->end() || hosted_->renderedFrames() < *endFinder_->end()) {
        std::size_t frames = mixer.format().frames;
        hosted_->prepare(frames);
        if (const auto end = endFinder_->end()) {
            frames = std::min(frames, static_cast<std::size_t>(std::max<std::int64_t>(
                                          *end - hosted_->renderedFrames(), 0)));
        }
        samples.resize(frames * mixer.channels().size());
        hosted_->take(samples);
        writer.write(samples);
    }
    hosted_->reportTrouble();
    writer.finish();
    runCallbacks();
}

void EngineParts::send(core::Node& node, std::string_view field,
                       const std::function<core::FieldValue(core::FieldType)>& valueOf)
{
    const std::string name(node.name().empty() ? node.type().name() : node.name());
    node.scene().events().send({makeEvent(node, name, field, valueOf)});
    runCallbacks();
}

void EngineParts::touch(std::string_view sensor)
{
    auto& found = static_cast<core::TouchSensor&>(
        core::NodeCatalog::of<core::TouchSensor>(hosted_->world().scene(), "TouchSensor")
            .find(sensor));
    if (found.isEnabled()) {
        found.press();
        found.release();
    } else {
        warn("the touch of " + core::inQuotes(sensor) + " is ignored, as the sensor is disabled");
    }
    runCallbacks();
}

void EngineParts::attach(std::shared_ptr<Renderer> renderer)
{
    requireNoCallback("attach");
    if (!renderer || std::ranges::count(renderers_, renderer) > 0) {
        throw Error(Error::Kind::Argument, "the Renderer is null, or attached already");
    }
    const auto guard = raised(isInCallback_);
    renderer->attachToScene(link_->scene());
    renderers_.push_back(std::move(renderer));
}

void EngineParts::detach(const Renderer& renderer)
{
    requireNoCallback("detach");
    const auto found = std::ranges::find(renderers_, &renderer, &std::shared_ptr<Renderer>::get);
    if (found == renderers_.end()) {
        throw Error(Error::Kind::Argument, "the Renderer is not attached");
    }
    const std::shared_ptr<Renderer> leaving = std::move(*found);
    renderers_.erase(found);
    const auto guard = raised(isInCallback_);
    leaving->detachFromScene();
}

void EngineParts::setLayout(const std::string& name)
{
    requireOutput(false, "setLayout");
    requireNoCallback("setLayout");
    hosted_->remix(name == firstLayoutName_ ? firstLayout_ : core::LayoutChoice{name}.resolve(),
                   hosted_->mixSettings().propagation);
}

void EngineParts::setPropagation(const Propagation& propagation)
{
    requireOutput(false, "setPropagation");
    requireNoCallback("setPropagation");
    checkPropagation(propagation);
    if (core::hearsShapes(propagation)) {
        // A build that cannot trace rays must refuse while the old mix is still whole.
        std::ignore = core::RayCaster::create();
    }
    hosted_->remix(hosted_->mixSettings().layout, propagation);
}

void EngineParts::setMonitor(Monitor monitor)
{
    requireNoCallback("setMonitor");
    if (hosted_->output() != Output::Device) {
        throw Error(Error::Kind::State, "setMonitor needs an engine whose output is a device");
    }
    monitor_ = std::move(monitor);
    hosted_->played().setWanted(monitor_ != nullptr);
}

void EngineParts::setHeadPose(const Pose& pose)
{
    if (tracker_->isLive() || tracker_->isRecorded()) {
        throw Error(Error::Kind::State, "the head follows the tracker of the engine's settings");
    }
    const core::Affine head = core::fromPose(pose);
    checked("the head's distance", head.translation().norm(), 0, core::HeadPose::farthest);
    tracker_->receive({core::Rotation(head.linear()), head.translation()});
}

void EngineParts::selectSoundtrack(std::optional<std::size_t> index)
{
    const auto& playlist = hosted_->mixSettings().playlist;
    const std::size_t count = playlist ? playlist->soundtracks().size() : 0;
    if (index >= count) {
        throw Error(Error::Kind::Argument, "there is no soundtrack of the index " +
                                               std::to_string(*index) + "; the engine has " +
                                               std::to_string(count));
    }
    if (playlist) {
        playlist->choose(index);
    }
}

void EngineParts::passOnPlayedSound()
{
    if (monitor_) {
        for (const core::PlayedSound::Piece& piece : hosted_->played().take()) {
            monitor_(piece.interleaved, piece.channels);
        }
    }
}

void EngineParts::runCallbacks()
{
    if (!isInCallback_) {
        const auto guard = raised(isInCallback_);
        link_->reportChanges();
        passOnMessages();
    }
}

void EngineParts::passOnMessages()
{
    while (!messages_.empty()) {
        const auto next = std::move(messages_.front());
        messages_.pop_front();
        (*next.first)(next.second);
    }
}

void EngineParts::requireOutput(bool isOffline, std::string_view call) const
{
    if ((hosted_->output() == Output::Offline) != isOffline) {
        throw Error(Error::Kind::State, std::string(call) + (isOffline ? " needs" : " is not for") +
                                            " an engine whose output is offline");
    }
}

void EngineParts::requireNoCallback(std::string_view call) const
{
    if (isInCallback_) {
        throw Error(Error::Kind::State,
                    std::string(call) + " cannot be done from within a callback or a renderer");
    }
}

} // namespace scenesound::detail
