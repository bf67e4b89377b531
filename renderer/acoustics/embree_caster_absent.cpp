#include "renderer/acoustics/ray_caster.h"
#include "scenegraph/diagnostics.h"

namespace scenesound::core {

std::unique_ptr<RayCaster> RayCaster::create()
{
    throw Error("occlusion, reflections and reverberation need Embree, and this build has none "
                "(SCENESOUND_WITH_ACOUSTICS is off)");
}

} // namespace scenesound::core
