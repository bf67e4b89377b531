#include "tests/support/paths.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

/// Of all channels together.
double powerBetween(const std::vector<Signal>& channels, double start, double end)
{
    double power = 0;
    for (const Signal& channel : channels) {
        power += std::pow(channel.between(start, end).rms(), 2);
    }
    return power;
}

std::vector<Signal> hearThrough(Studio& studio, const char* backEnd, const char* scene,
                                double duration)
{
    studio.settings.backEnd = backEndNamed(backEnd);
    return studio.renderFile(scenesDirectory() / scene, duration);
}

} // namespace

TEST_CASE_FIXTURE(Studio, "on the project's scenes the two back ends agree in level and onset")
{
    for (const char* scene :
         {"minimal.wrl", "stereo-speakers.wrl", "surround-room.x3d", "flyby.wrl", "thunder.x3dv",
          "movie.x3d", "village.wrl", "two-rooms.x3dv", "concert-hall.x3d"}) {
        for (const char* layout : {"mono", "stereo"}) {
            INFO(std::string(scene), " in ", std::string(layout));
            settings.mix.layout = layoutNamed(layout).value();
            const std::vector<Signal> native = hearThrough(*this, "native", scene, 6);
            const std::vector<Signal> openAl = hearThrough(*this, "openal", scene, 6);

            CHECK(powerBetween(native, 0, 6) > 1e-6);
            for (int quarter = 0; quarter < 24; ++quarter) {
                constexpr double floor = 1e-9;
                const double start = quarter / 4.0;
                const double ratio = (powerBetween(openAl, start, start + 0.25) + floor) /
                                     (powerBetween(native, start, start + 0.25) + floor);
                CHECK(decibels(std::sqrt(ratio)) == Near{0, 0.5});
            }
            if (native.size() == 1) {
                const double threshold = native[0].peak() / 10;
                CHECK(openAl[0].onset(threshold) ==
                      Near{native[0].onset(threshold), settings.mix.format.duration()});
            }
        }
    }
}

TEST_CASE_FIXTURE(Studio, "as the plane passes, the two back ends agree on its pitch")
{
    const Signal native = hearThrough(*this, "native", "flyby.wrl", 7).front();
    const Signal openAl = hearThrough(*this, "openal", "flyby.wrl", 7).front();
    for (const double time : {1.5, 3.0, 3.8, 4.0, 4.2, 5.0, 6.5}) {
        const double pitch = native.between(time - 0.1, time + 0.1).frequencyNear(200, 35);
        CHECK(openAl.between(time - 0.1, time + 0.1).frequencyNear(200, 35) ==
              Near{pitch, pitch / 1000});
    }
}

} // namespace scenesound::core::test
