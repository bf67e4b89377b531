// Takes the place of sofa_file.cpp in a build without netCDF.

#include "renderer/headphones/sofa_file.h"
#include "scenegraph/diagnostics.h"

namespace scenesound::core {

HeadMeasurements readSofaFile(const std::optional<std::filesystem::path>& /*file*/)
{
    throw Error("this build reads no HRTFs (SCENESOUND_WITH_HRTF); binaural-lite needs none");
}

} // namespace scenesound::core
