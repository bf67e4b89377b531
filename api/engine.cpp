#include <scenesound/engine.h>

#include "api/engine_parts.h"
#include "api/errors.h"
#include "api/values.h"
#include "renderer/engine/sound_report.h"
#include "renderer/extensions/public_space.h"

namespace scenesound {

using detail::publicly;

Engine::Engine(const std::filesystem::path& file, const Settings& settings,
               std::size_t settingsSize)
{
    if (settingsSize != sizeof(Settings)) {
        throw Error(Error::Kind::Argument,
                    "the program is built with the headers of a later scenesound than " +
                        std::string(version()) + ", or with another C++ library");
    }
    parts_ = publicly([&] { return std::make_unique<detail::EngineParts>(file, settings); });
}

Engine::Engine(Engine&& other) noexcept = default;
Engine& Engine::operator=(Engine&& other) noexcept = default;
Engine::~Engine() = default;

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

std::vector<SoundStatus> Engine::sounds() const
{
    const auto sources = parts_->hosted().world().tree().sources();
    std::vector<SoundStatus> sounds;
    for (const core::SoundReport& report :
         reportSounds(parts_->hosted().world(), parts_->propagation())) {
        sounds.push_back({parts_->link().handleOn(&sources[sounds.size()]->place().node()),
                          report.name, report.url, core::toPublic(report.position),
                          core::toPublic(report.velocity), report.distance, report.gain,
                          report.delay, report.dopplerFactor, report.reason});
    }
    return sounds;
}

OutputDelay Engine::outputDelay() const
{
    return parts_->hosted().outputDelay();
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
