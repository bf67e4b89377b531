#include <scenesound/engine.h>

#include "api/engine_parts.h"
#include "api/errors.h"
#include "api/settings_layout.h"
#include "api/sound_paths.h"
#include "api/sound_status.h"
#include "api/values.h"
#include "renderer/extensions/public_space.h"
#include "renderer/soundtrack/playlist.h"

namespace scenesound {

using detail::publicly;

Engine::Engine(const std::filesystem::path& file, const Settings& settings,
               std::size_t settingsSize)
{
    parts_ = publicly([&] {
        return std::make_unique<detail::EngineParts>(
            file.empty() ? std::nullopt : std::optional(file),
            detail::completeSettings(settings, settingsSize));
    });
}

Engine::Engine(std::unique_ptr<detail::EngineParts> parts) : parts_(std::move(parts)) {}

Engine::Engine(Engine&& other) noexcept = default;
Engine& Engine::operator=(Engine&& other) noexcept = default;
Engine::~Engine() = default;

void Engine::load(const std::filesystem::path& file)
{
    publicly([&] { parts_->load(file); });
}

const Scene& Engine::scene() const
{
    return parts_->link().scene();
}

int Engine::rate() const
{
    return static_cast<int>(parts_->hosted().mixer().format().rate);
}

std::vector<Speaker> Engine::channels() const
{
    return parts_->hosted().mixer().channels().purposes;
}

double Engine::time() const
{
    return parts_->hosted().time();
}

void Engine::advanceTo(double time)
{
    publicly([&] { parts_->advanceTo(time); });
}

void Engine::play(std::optional<double> duration)
{
    publicly([&] { parts_->play(duration); });
}

void Engine::setListener(const std::optional<Pose>& pose)
{
    publicly([&] {
        parts_->hosted().world().soundSystem().setFixedListener(
            pose ? std::optional(core::fromPose(*pose)) : std::nullopt);
    });
}

void Engine::setNavigationOffset(const Pose& offset)
{
    publicly([&] {
        parts_->hosted().world().soundSystem().setNavigationOffset(core::fromPose(offset));
    });
}

void Engine::setHeadPose(const Pose& pose)
{
    publicly([&] { parts_->setHeadPose(pose); });
}

void Engine::recentre()
{
    parts_->tracker().recentre(time());
}

TrackerStatus Engine::tracker() const
{
    return parts_->tracker().statusAt(time());
}

void Engine::selectSoundtrack(std::optional<std::size_t> index)
{
    parts_->selectSoundtrack(index);
}

std::optional<std::size_t> Engine::selectedSoundtrack() const
{
    const auto& playlist = parts_->hosted().mixSettings().playlist;
    return playlist ? playlist->choice() : std::nullopt;
}

void Engine::send(std::string_view node, std::string_view field, const Value& value)
{
    send(scene().find(node), field, value);
}

void Engine::send(const Node& node, std::string_view field, const Value& value)
{
    detail::SceneLink& link = parts_->link();
    publicly([&] {
        parts_->send(link.nodeOf(node), field,
                     [&](core::FieldType type) { return toFieldValue(value, type, link); });
    });
}

void Engine::touch(std::string_view sensor)
{
    publicly([&] { parts_->touch(sensor); });
}

Subscription Engine::watch(std::string_view node, std::string_view field,
                           std::function<void(const Value&, double)> callback) const
{
    return scene().find(node).watch(field, std::move(callback));
}

void Engine::attach(std::shared_ptr<Renderer> renderer)
{
    parts_->attach(std::move(renderer));
}

void Engine::detach(const Renderer& renderer)
{
    parts_->detach(renderer);
}

void Engine::pull(std::span<float> interleaved) noexcept
{
    parts_->hosted().pull(interleaved);
}

void Engine::render(std::span<float> interleaved)
{
    publicly([&] { parts_->render(interleaved); });
}

std::size_t Engine::readyFrames() const
{
    parts_->requireOutput(true, "readyFrames");
    return parts_->hosted().readyFrames();
}

void Engine::renderToFile(const std::filesystem::path& file, std::optional<double> duration)
{
    publicly([&] { parts_->renderToFile(file, duration); });
}

void Engine::setVolume(double volume)
{
    parts_->hosted().setVolume(static_cast<float>(detail::checked("the volume", volume, 0, 100)));
}

void Engine::mute(std::span<const std::uint64_t> ids)
{
    parts_->hosted().world().soundSystem().mute({ids.begin(), ids.end()});
}

void Engine::setLayout(const std::string& layout)
{
    publicly([&] { parts_->setLayout(layout); });
}

void Engine::setPropagation(const Propagation& propagation)
{
    publicly([&] { parts_->setPropagation(propagation); });
}

void Engine::setMonitor(Monitor monitor)
{
    parts_->setMonitor(std::move(monitor));
}

std::vector<SoundStatus> Engine::sounds() const
{
    return detail::statusOfSounds(parts_->link(), parts_->hosted().mixSettings().propagation);
}

std::vector<SoundPath> Engine::paths() const
{
    return detail::tracedPathsOf(parts_->hosted());
}

std::vector<double> Engine::reverberationTimes() const
{
    return detail::reverberationTimesOf(parts_->hosted());
}

std::vector<Node> Engine::analysers() const
{
    std::vector<Node> nodes;
    for (const core::GraphNode* node : parts_->hosted().world().tree().graph().nodes()) {
        if (node->does<core::Analysing>()) {
            nodes.push_back(parts_->link().handleOn(node->node));
        }
    }
    return nodes;
}

std::vector<float> Engine::spectrum(const Node& analyser) const
{
    if (analyser.type() != "Analyser") {
        throw Error(Error::Kind::Argument,
                    "only an Analyser has a spectrum, and this is a " + analyser.type());
    }
    return publicly([&] { return parts_->hosted().spectrumOf(parts_->link().nodeOf(analyser)); });
}

OutputDelay Engine::outputDelay() const
{
    return parts_->hosted().outputDelay();
}

double Engine::drift() const
{
    return parts_->hosted().drift();
}

std::size_t Engine::underruns() const
{
    return parts_->hosted().underruns();
}

std::vector<std::string> deviceNames()
{
    std::vector<std::string> names;
    for (const core::DeviceInfo& device : publicly(core::listDevices)) {
        names.push_back(device.name);
    }
    return names;
}

std::string_view version() noexcept
{
    return SCENESOUND_VERSION;
}

} // namespace scenesound
