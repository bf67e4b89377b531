#include "apps/viewer/view.h"

namespace scenesound::core::view {

namespace {

[[noreturn]] void refuse()
{
    throw Error("this build has no viewer: it was made with SCENESOUND_WITH_VIEWER off");
}

} // namespace

void show(const ViewOptions& /*options*/, const std::function<bool()>& /*shouldStop*/)
{
    refuse();
}

void takeScreenshot(const ViewOptions& /*options*/, double /*time*/,
                    const std::filesystem::path& /*file*/)
{
    refuse();
}

} // namespace scenesound::core::view
