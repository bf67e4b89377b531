#include "tests/fuzz/exercise.h"

#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "nodes/standard_nodes.h"
#include "renderer/engine/trigger_report.h"
#include "renderer/media/cached_clip.h"
#include "renderer/media/media_library.h"
#include "renderer/sound_tree/scene_sound_system.h"

namespace scenesound::core::test {
namespace {

/// Whatever ends in ".wav" is a second of stereo silence.
class SilentMedia : public MediaLibrary {
public:
    explicit SilentMedia(UrlResolver& resolver) : MediaLibrary({}, resolver) {}

    std::shared_ptr<Media> load(std::string_view url, std::string_view /*referrer*/,
                                MediaKind /*kind*/) override
    {
        if (!url.ends_with(".wav")) {
            throw NotFound("file not found");
        }
        return clip_;
    }

private:
    std::shared_ptr<Media> clip_ = std::make_shared<CachedClip>(
        ClipFormat{100, {Speaker::FrontLeft, Speaker::FrontRight}, 100}, PlanarSamples(2));
};

void clickAll(Scene& scene)
{
    for (Node* node : scene.nodes()) {
        if (auto* sensor = dynamic_cast<TouchSensor*>(node)) {
            sensor->press();
            sensor->release();
        }
    }
}

} // namespace

std::string exercise(std::string bytes)
{
    constexpr Limits limits{.fileMebibytes = 1,
                            .nesting = 60,
                            .expansionDepth = 8,
                            .nodes = 2000,
                            .soundPaths = 2000,
                            .scriptSeconds = 0.02,
                            .scriptMebibytes = 2};
    Diagnostics diagnostics;
    UrlResolver resolver;
    SilentMedia media(resolver);
    StandardNodes nodes(media);
    Scene scene(diagnostics, nodes, resolver, limits);
    SceneSoundSystem soundSystem({}, nullptr);

    try {
        // A scene from the network may read no local file, and the network is not allowed.
        scene.load(scene.documents().parse(std::move(bytes), "http://scene.invalid/"));
        scene.events().start(1000);
        soundSystem.attachToScene(scene);

        for (int step = 0; step < 4; ++step) {
            scene.setViewer({{0, 0, 10.0 - 4 * step}});
            scene.events().advanceTo(1000 + 0.4 * step);
            clickAll(scene);
            soundSystem.renderFrame();
            scene.collectGarbage();
        }
        reportViewpoints(scene);
        scene.shutDown();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

} // namespace scenesound::core::test
