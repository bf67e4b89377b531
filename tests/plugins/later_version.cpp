// A plug-in as the headers of a later release would make it.

#include <scenesound/export.h>

#include <cstdint>

extern "C" SCENESOUND_API std::uint32_t scenesoundPluginVersion()
{
    return 2;
}
