// A plug-in for the tests: a stage that turns every sample over.

#include <scenesound/plugin.h>

#include <cstdio>

namespace {

class Inverter : public scenesound::Stage {
public:
    void process(scenesound::AudioBlock block) noexcept override
    {
        for (float& sample : block.samples) {
            sample = -sample;
        }
    }
};

[[gnu::constructor]] void announce()
{
    std::fputs("the plug-in is in memory\n", stderr);
}

} // namespace

SCENESOUND_PLUGIN(extensions)
{
    extensions.stages.emplace_back(
        [](const scenesound::StageContext&) { return std::make_unique<Inverter>(); });
}
