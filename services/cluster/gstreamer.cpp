#include "services/cluster/gstreamer.h"

#include "scenegraph/diagnostics.h"

#include <gst/gst.h>

namespace scenesound::core {

void requireGStreamer()
{
    if (gst_is_initialized() != FALSE) {
        return;
    }

    // Only its libraries are used. The search for plug-ins would take seconds, and write a cache.
    g_setenv("GST_REGISTRY_DISABLE", "yes", TRUE);
    const bool hasStarted = gst_init_check(nullptr, nullptr, nullptr) != FALSE;
    g_unsetenv("GST_REGISTRY_DISABLE");
    if (!hasStarted) {
        throw Error("GStreamer cannot be started");
    }
}

} // namespace scenesound::core
