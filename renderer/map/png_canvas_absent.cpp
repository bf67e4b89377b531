// Takes the place of png_canvas.cpp in a build without cairo.

#include "renderer/map/canvas.h"
#include "scenegraph/diagnostics.h"

namespace scenesound::core {

std::unique_ptr<Canvas> createPngCanvas(int /*width*/, int /*height*/)
{
    throw Error("this build draws no maps (SCENESOUND_WITH_MAP)");
}

} // namespace scenesound::core
