// The functions of scenesound.h that concern the head and soundtracks.

#include "api/c/engine_table.h"
#include "renderer/extensions/public_space.h"

using namespace scenesound;
using namespace scenesound::detail;

scenesound_result scenesound_set_head_angles(scenesound_engine engine, double yaw, double pitch,
                                             double roll)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        constexpr double most = 1e9;
        const core::HeadAngles angles{checked("yaw", yaw, -most, most),
                                      checked("pitch", pitch, -most, most),
                                      checked("roll", roll, -most, most)};
        shared.parts().setHeadPose(core::toPose(core::Affine(angles.orientation())));
    });
}

scenesound_result scenesound_recentre(scenesound_engine engine)
{
    return withEngine(engine, [](SharedEngine& shared) {
        shared.parts().tracker().recentre(shared.parts().hosted().time());
    });
}

scenesound_result scenesound_get_tracker_counts(scenesound_engine engine, size_t* poses,
                                                size_t* dropped)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        const TrackerStatus status = shared.parts().tracker().statusAt(0);
        if (poses != nullptr) {
            *poses = status.poses;
        }
        if (dropped != nullptr) {
            *dropped = status.droppedPackets;
        }
    });
}

scenesound_result scenesound_select_soundtrack(scenesound_engine engine, int index)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        checked("the index", index, -1, std::numeric_limits<int>::max());
        shared.parts().selectSoundtrack(index >= 0 ? std::optional(static_cast<std::size_t>(index))
                                                   : std::nullopt);
    });
}
