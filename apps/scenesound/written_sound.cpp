#include "apps/scenesound/written_sound.h"

#include "apps/scenesound/console.h"

#include <cmath>

namespace scenesound::core::app {
namespace {

std::string toDecibels(double gain)
{
    return toText(std::round(200 * std::log10(gain)) / 10) + " dB";
}

std::string describeEnding(Ending ending)
{
    switch (ending) {
    case Ending::LastSoundArrived:
        return "; stopped when the last sound had arrived";
    case Ending::LoopLimit:
        return "; stopped there because something loops (--duration sets the length)";
    case Ending::NothingPlays:
        return "; stopped there because nothing plays";
    case Ending::Duration:
        break;
    }
    return "";
}

} // namespace

void WrittenSound::report(const std::filesystem::path& file) const
{
    std::string level = peak > 0 ? "peak " + toDecibels(peak) : "silent";
    if (deepestLimiting < 0.99) {
        level += ", limited by up to " + toDecibels(1 / deepestLimiting);
    }
    note("wrote " + file.string() + ": " + toText(seconds) + " s, " + level +
         describeEnding(ending));
}

void requireNoInterrupt()
{
    if (isInterrupted()) {
        throw Error("interrupted; no file was written");
    }
}

} // namespace scenesound::core::app
