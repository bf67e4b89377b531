#include "tests/support/paths.h"
#include "tests/support/prediction.h"
#include "tests/support/studio.h"

#include <algorithm>

namespace scenesound::core::test {

namespace {

class DemoScene : public Studio {
public:
    std::vector<Signal> hear(std::string_view name, double duration)
    {
        settings.mix.layout = StereoOutput();
        std::vector<Signal> heard = renderFile(scenesDirectory() / name, duration);
        CHECK(warnings.empty());
        return heard;
    }

    static std::vector<Signal> media(std::string_view name)
    {
        return readMedia(scenesDirectory() / "media" / name);
    }
};

} // namespace

TEST_CASE_FIXTURE(DemoScene, "minimal: a music box five metres ahead")
{
    checkLevels(hear("minimal.wrl", 3),
                predict({standingSource(media("music-box.ogg")[0], {0, 0, -5}, 2, 14)}, 3));
}

TEST_CASE_FIXTURE(DemoScene, "stereo-speakers: each channel follows its box as they swap places")
{
    const std::vector<Signal> duet = media("duet.ogg");
    std::vector<PredictedSource> speakers;
    for (const double side : {-1, 1}) {
        const formula::Path path = formula::polyline({{0, {3 * side, 0, -4}},
                                                      {4, {3 * side, 0, -4}},
                                                      {6, {0, 0, -4 - side}},
                                                      {8, {-3 * side, 0, -4}},
                                                      {12, {-3 * side, 0, -4}}});
        speakers.push_back({duet.at(speakers.size()), path, [path](double time) {
                                return formula::attenuation(path(time).norm(), 2, 14);
                            }});
    }
    checkLevels(hear("stereo-speakers.wrl", 8.5), predict(speakers, 8.5));
}

TEST_CASE_FIXTURE(DemoScene,
                  "surround-room: six channels stand round the listener in the room's box")
{
    const std::vector<Signal> piece = media("surround.ogg");
    std::vector<PredictedSource> speakers;
    for (const Vector3& offset :
         {Vector3(-3, 0, -4), {3, 0, -4}, {0, 0, -4}, {0, -2, -4}, {-3, 0, 4}, {3, 0, 4}}) {
        speakers.push_back(standingSource(piece.at(speakers.size()), offset, 2, 14));
    }
    checkLevels(hear("surround-room.x3d", 4), predict(speakers, 4));
}

TEST_CASE_FIXTURE(DemoScene, "flyby: the level, the side and the pitch follow the plane")
{
    const formula::Path path = formula::polyline({{0, {-160, 5, -12}}, {8, {160, 5, -12}}});
    const auto gain = [&](double time) {
        return std::clamp(std::min(time, 8 - time) / 2, 0.0, 1.0) *
               formula::attenuation(path(time).norm(), 10, 170);
    };
    const std::vector<Signal> heard = hear("flyby.wrl", 8);
    checkLevels(heard, predict({{media("engine.wav")[0], path, gain}}, 8));

    for (const double time : {2.0, 6.5}) {
        const Vector3 offset = path(formula::emissionTime(path, Vector3::Zero(), time));
        const double pitch = 200 * 343 / (343 + 40 * offset.normalized().x());
        CHECK(heard[time < 4 ? 0 : 1].between(time - 0.25, time + 0.25).frequencyNear(200, 35) ==
              Near{pitch, 0.1});
    }

    settings.world.viewpoint = "Chase";
    CHECK(hear("flyby.wrl", 3)[0].between(2, 3).frequencyNear(200, 35) == Near{200, 0.1});
}

TEST_CASE_FIXTURE(DemoScene,
                  "thunder: the clap follows each flash by its distance over the speed of sound")
{
    constexpr double aboveTheRain = 0.2;
    const std::vector<Signal> heard = hear("thunder.x3dv", 12.5);
    CHECK(heard[0].onset(aboveTheRain) == Near{2, 1.5 / 48000});
    CHECK(heard[1].between(10, 12.5).onset(aboveTheRain) == Near{2, 1.5 / 48000});

    std::vector<PredictedSource> sources{
        standingSource(media("thunder.flac")[0], {0, 0, -686}, 700, 7000)};
    for (const Signal& channel : media("rain.ogg")) {
        const Vector3 side(sources.size() == 1 ? -1 : 1, 0, 0);
        sources.push_back({channel, [side](double) { return Vector3(side); },
                           [](double) { return 0.1 * std::sqrt(0.5); }, 1, false});
    }
    checkLevels(heard, predict(sources, 5));

    settings.world.viewpoint = "Halfway";
    CHECK(hear("thunder.x3dv", 1.5)[0].onset(aboveTheRain) == Near{1, 1.5 / 48000});
}

TEST_CASE_FIXTURE(DemoScene, "movie: the sound comes from the screen, and loops with the picture")
{
    const std::vector<Signal> heard = hear("movie.x3d", 7);
    checkLevels(heard, predict({standingSource(media("marimba.mkv")[0], {5, 0, -12}, 8, 28)}, 7));

    CHECK(heard[1].onset(0.01) == Near{13.0 / 343, 0.001});
    CHECK(heard[1].between(6.45, 6.8).frequencyNear(400, 100) == Near{440, 1.5});
}

TEST_CASE_FIXTURE(
    DemoScene,
    "village: the mill starts for a visitor in its yard, and a door winds up its music box")
{
    const auto standing = [](const Signal& clip, const Vector3& offset, const Vector3& axis,
                             const std::array<double, 5>& sound) {
        const auto [intensity, minFront, minBack, maxFront, maxBack] = sound;
        const double cosine = -offset.normalized().dot(axis);
        const double gain =
            intensity * formula::attenuation(offset.norm(),
                                             formula::radius(minFront, minBack, cosine),
                                             formula::radius(maxFront, maxBack, cosine));
        return PredictedSource{clip, [offset](double) { return offset; },
                               [gain](double) { return gain; }};
    };

    placeListener(24, 1.6, 8);
    checkLevels(hear("village.wrl", 3),
                predict({standing(media("engine.wav")[0], {6, 0, 2},
                                  {std::sin(-1.9), 0, std::cos(-1.9)}, {1, 4, 1.5, 18, 6})},
                        3));

    const Vector3 facing(std::sin(2.1), 0, std::cos(2.1));
    PredictedSource box = standing(media("music-box.ogg")[0], Vector3(-5, 0, 3) + 3 * facing,
                                   facing, {0.6, 2, 0.5, 12, 2});
    box.pitch = 0.75;
    placeListener(-16, 1.6, 12);
    touch("0:Inn");
    checkLevels(hear("village.wrl", 3), predict({box}, 3));
}

TEST_CASE_FIXTURE(DemoScene, "synthesiser: it plays its tune, and a key's note with its echoes")
{
    const Signal tune = hear("synthesiser.x3dv", 0.75)[1];
    for (double start = 0.03; const double semitones : {0, 3, 7}) {
        const double pitch = 220 * std::exp2(semitones / 12);
        CHECK(tune.between(start, start + 0.2).frequencyNear(pitch, 30) == Near{pitch, 1.5});
        start += 0.25;
    }

    touch("0.1:A4");
    const Signal note = hear("synthesiser.x3dv", 3)[1];
    CHECK(note.between(0.15, 0.4).frequencyNear(440, 30) == Near{440, 2.5});
    CHECK(note.between(2.35, 2.85).rms() / note.between(1.6, 2.1).rms() == gainOf(0.3, 0.2));
}

TEST_CASE_FIXTURE(DemoScene, "interference: the two tones add by the difference of their ways")
{
    // The wavelength is a metre. From Quiet the ways are 8.75 and 9.25 m.
    settings.mix.layout = MonoOutput();
    const auto amplitudeFrom = [&](const std::string& viewpoint) {
        settings.world.viewpoint = viewpoint;
        return renderFile(scenesDirectory() / "interference.x3dv", 0.3)[0]
            .between(0.1, 0.3)
            .amplitudeAt(343);
    };
    CHECK(amplitudeFrom("Quiet") / amplitudeFrom("Loud") ==
          gainOf((1 / 8.75 - 1 / 9.25) / (2 / std::hypot(1.5, 8.75))));

    // The stroll comes to Quiet after a second and a half.
    settings.world.viewpoint = "Stroll";
    const Signal stroll = renderFile(scenesDirectory() / "interference.x3dv", 1.6)[0];
    CHECK(decibels(stroll.between(1.49, 1.51).rms() / stroll.between(0.05, 0.15).rms()) < -28);
}

} // namespace scenesound::core::test
