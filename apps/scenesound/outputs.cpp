#include "apps/scenesound/outputs.h"

#include "apps/scenesound/console.h"

namespace scenesound::core::app {

ReopeningDevice openSoundDevice(DeviceSettings settings)
{
    settings.report = [](const std::string& text) { tell({true, text}); };
    return {std::move(settings), [](const DeviceSettings& wanted) {
                const MutedSoundSystems muted;
                return openDevice(wanted);
            }};
}

void tell(const ClusterNews& news)
{
    if (news.isWarning) {
        print({{}, 0, news.text}, "warning");
    } else {
        note(news.text);
    }
}

void checkShard(Engine& engine, const EngineSettings& settings)
{
    const auto* binaural = std::get_if<BinauralOutput>(&settings.mix.layout);
    if (!settings.world.sound.shard.isWhole() && binaural != nullptr &&
        binaural->filteredVoices > 0 &&
        engine.world().tree().soundCount() > binaural->filteredVoices) {
        engine.world().scene().diagnostics().warn(
            {}, "each shard gives filters to its own " + std::to_string(binaural->filteredVoices) +
                    " loudest voices, so the sum is not quite that of one process; with "
                    "--hrtf-voices 0, or one for every voice, it is");
    }
}

} // namespace scenesound::core::app
