#include "apps/viewer/opening.h"

#include "api/engine_parts.h"
#include "api/errors.h"

namespace scenesound::core::view {

scenesound::Engine openEngine(const ViewOptions& options, Output output, Notices& notices)
{
    const Settings settings{
        .output = output,
        .device = options.device,
        .latency = options.latency,
        .rate = options.rate.value_or(0),
        .layout = options.layoutName,
        .onWarning = [&notices](const Message& message) { notices.warn(message); },
        .onPrint = [echo = options.echo](const Message& message) { echo(message, "script"); }};

    EngineSettings engine = options.engine;
    engine.world.listener.reset();
    if (!engine.mix.tracker) {
        engine.track({});
    }
    if (output == Output::Device) {
        engine.goLive(options.latency);
    }

    std::unique_ptr<detail::EngineParts> parts;
    options.quietly([&] {
        parts = detail::publicly(
            [&] { return std::make_unique<detail::EngineParts>(options.file, settings, engine); });
    });
    if (options.isStrict &&
        !std::ranges::all_of(notices.warnings, &std::string::empty, &Message::file)) {
        throw Error("the scene has faults, and --strict-syntax was given");
    }
    return detail::EngineParts::assemble(std::move(parts));
}

void withCoreErrors(const std::function<void()>& action)
{
    try {
        action();
    } catch (const scenesound::Error& error) {
        if (error.kind() == scenesound::Error::Kind::Argument) {
            throw ArgumentError(error.what());
        }
        throw Error(error.what());
    }
}

} // namespace scenesound::core::view
