#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "renderer/output/atomic_file.h"
#include "scenegraph/text.h"

namespace scenesound::core::app {

void run(const MapCommand& command)
{
    MapSettings settings = command.map;
    const std::string extension = lowerCase(command.output.extension().string());
    if (extension != ".png" && extension != ".svg") {
        throw ArgumentError("a map's file must end in .png or .svg, and " +
                            inQuotes(command.output.string()) + " does not");
    }
    settings.format = extension == ".png" ? PictureFormat::Png : PictureFormat::Svg;

    Warnings warnings(command.scene.isStrict);
    World world(command.scene.file, command.scene.engine.world, warnings.diagnostics(), nullptr);
    warnings.finishLoading();
    advanceWithProgress(world, command.time, command.scene.engine.mix.format);

    const std::string bytes =
        drawLoudnessMap(world, settings, command.scene.engine.mix.propagation);
    AtomicFile file(command.output);
    file.write({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
    file.commit();

    if (world.tree().sources().empty()) {
        warnings.diagnostics().warn({}, "the scene shows no Sound node");
    }
    note("wrote " + command.output.string());
}

} // namespace scenesound::core::app
