#include "renderer/openal/openal_renderer.h"

#include "renderer/openal/openal_mixer.h"

namespace scenesound::core {

namespace {

/// On headphones, only sounds without a direction need the native panners.
OutputLayout pannedLayoutOf(const OutputLayout& layout)
{
    return std::holds_alternative<BinauralOutput>(layout) ? StereoOutput() : layout;
}

} // namespace

OpenAlRenderer::OpenAlRenderer(const MixSettings& settings)
    : Planner(settings, pannedLayoutOf(settings.layout), Vantage::Shapes::GainAndDirection),
      mixer_(std::make_unique<OpenAlMixer>(settings, spatializer(), plans(), &graph().player()))
{
}

} // namespace scenesound::core
