#include "tests/support/formulas.h"
#include "tests/support/paths.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

const doctest::skip withoutNist(lacksSharedFiles());

/// NIST's conformance scenes, with steady tones in the place of their media. Unless a scene is
/// about levels, its listener is 5 m from a default Sound.
class NistScene : public Studio {
public:
    static constexpr double amplitude = 0.25;
    static constexpr double chime = 880;
    static constexpr double delay = 5 / formula::speedOfSound;

    NistScene()
    {
        settings.world.urls.searchDirectories = {sharedDirectory() / "corpus/stand-ins"};
        settings.mix.format.rate = 16000;
    }

    static std::filesystem::path fileOf(const std::string& name)
    {
        return sharedDirectory() / "corpus/web3d-json/ConformanceNist/Sounds" / (name + ".json");
    }

    Signal hear(const std::string& name, double duration,
                const std::vector<std::string>& touches = {})
    {
        settings.world.touches.clear();
        std::ranges::for_each(touches, [this](const std::string& request) { touch(request); });
        return renderFile(fileOf(name), duration)[0];
    }

    /// That it sounds from `start` to `end` and at no other time, at the level of its distance.
    static void checkPlays(const Signal& heard, double start, double end, double frequency = chime,
                           double intensity = 1)
    {
        const double level = amplitude * intensity * formula::attenuation(5, 1, 10);
        CHECK(heard.onset(level / 2) == Near{start + delay, 0.02});
        CHECK(heard.offset(level / 2) == Near{std::min(end + delay, heard.duration()), 0.02});
        for (double time = start + 0.1; time + 0.4 < end;
             time += 0.5) { // NOLINT(clang-analyzer-security.FloatLoopCounter)
            CHECK(heard.between(time, time + 0.3).amplitudeAt(frequency) == gainOf(level));
        }
    }
};

} // namespace

TEST_CASE_FIXTURE(NistScene,
                  "NIST: each Viewpoint has the level that its description states" * withoutNist)
{
    settings.mix.propagation.hasDelay = false;
    for (const auto& [name, outerFront, innerFront, count] :
         {std::tuple("Sound/default", 10, 1, 30), {"Sound/ellipsoids", 90, 9, 36}}) {
        Diagnostics diagnostics;
        settings.world.viewpoint.reset();
        const World world(fileOf(name), settings.world, diagnostics, nullptr);

        int checked = 0;
        for (const Node* node : world.scene().nodes()) {
            if (node->type().name() != "Viewpoint" || node->name().empty()) {
                continue;
            }
            const std::string description = *node->find<std::string>("description");
            const Vector3 position = toVector(*node->find<Tuple>("position"));
            const double cosine = position.normalized().z();
            const double exact =
                formula::attenuation(position.norm(), formula::radius(innerFront, 1, cosine),
                                     formula::radius(outerFront, 10, cosine));

            // "Just inside" is not on the surface, and one "just outside" lies on it.
            double stated = description == Containing{"10"} ? std::pow(10, -0.5) : 1;
            stated = description == Containing{"no sound"} ? 0 : stated;
            const bool isInexact =
                description == Containing{"Just inside"} || position == Vector3(0, 10, 0);

            INFO(node->location().file, " ", node->name());
            settings.world.viewpoint = node->name();
            CHECK(hear(name, 0.4).between(0.1, 0.4).amplitudeAt(chime) / amplitude ==
                  gainOf(isInexact ? exact : stated));
            ++checked;
        }
        CHECK(checked == count);
    }
}

TEST_CASE_FIXTURE(NistScene,
                  "NIST: what has started and stopped in the past is silent, unless it loops on" *
                      withoutNist)
{
    for (const std::string name :
         {"default", "starteqstoploopfalse_past", "startgtstoploopfalse_past",
          "startltstoploopfalse_past", "startltstoplooptrue_past"}) {
        CAPTURE(name);
        CHECK(hear("AudioClip/" + name, 6).peak() == 0);
    }
    for (const std::string name : {"default_looptrue", "description", "starteqstoplooptrue_past",
                                   "startgtstoplooptrue_past"}) {
        CAPTURE(name);
        checkPlays(hear("AudioClip/" + name, 11), 0, 11);
    }
}

TEST_CASE_FIXTURE(NistScene, "NIST: Start plays one cycle, or loops" * withoutNist)
{
    for (const std::string order : {"starteqstop", "startgtstop", "startltstop"}) {
        CAPTURE(order);
        checkPlays(hear("AudioClip/" + order + "loopfalse", 8, {"1:TOUCHSTART"}), 1, 6);
        checkPlays(hear("AudioClip/" + order + "looptrue", 12, {"1:TOUCHSTART"}), 1, 12);
    }
}

TEST_CASE_FIXTURE(NistScene, "NIST: Stop cuts the sound at once" * withoutNist)
{
    for (const std::string name : {"isactive", "startgtstoploopfalse", "startgtstoplooptrue",
                                   "startltstoploopfalse", "startltstoplooptrue"}) {
        CAPTURE(name);
        checkPlays(hear("AudioClip/" + name, 5, {"1:TOUCHSTART", "3:TOUCHSTOP"}), 1, 3);
    }
}

TEST_CASE_FIXTURE(NistScene,
                  "NIST: a Stop that sets startTime too plays one more cycle" * withoutNist)
{
    // Its description says both that and that the sound stops. The standard calls it a restart.
    const Signal heard =
        hear("AudioClip/starteqstoploopfalse", 10, {"1:TOUCHSTART", "3:TOUCHSTOP"});
    CHECK(heard.offset(0.01) == Near{8 + delay, 0.02});
}

TEST_CASE_FIXTURE(NistScene,
                  "NIST: a stopTime twelve seconds on ends a loop in its third cycle" * withoutNist)
{
    send("1:MYSOUND.stopTime=now+12"); // As the script would that the corpus lacks.
    checkPlays(hear("AudioClip/startltstoplooptrue", 15, {"1:TOUCHSTART"}), 1, 13);
    checkPlays(hear("AudioClip/startltstoploopfalse", 15, {"1:TOUCHSTART"}), 1, 6);
}

TEST_CASE_FIXTURE(NistScene, "NIST: pitch sets the octave and the length" * withoutNist)
{
    checkPlays(hear("AudioClip/pitchrange", 12, {"1:TOUCHHALF"}), 1, 11, chime / 2);
    checkPlays(hear("AudioClip/pitchrange", 12, {"1:TOUCHDEFAULT"}), 1, 6);
    checkPlays(hear("AudioClip/pitchrange", 12, {"1:TOUCHTWO"}), 1, 3.5, chime * 2);
}

TEST_CASE_FIXTURE(NistScene, "NIST: intensity is linear" * withoutNist)
{
    // The sensors' names do not tell which Sound they start.
    CHECK(hear("Sound/intensity", 7, {"1:TOUCHQUARTER"}).peak() == 0);
    checkPlays(hear("Sound/intensity", 7, {"1:TOUCHDEFAULT"}), 1, 6, chime, 0.25);
    checkPlays(hear("Sound/intensity", 7, {"1:TOUCHTWO"}), 1, 6);
}

TEST_CASE_FIXTURE(NistScene,
                  "NIST: two Sounds play at once, a single url plays, and a movie loops" *
                      withoutNist)
{
    checkPlays(hear("Sound/simultaneous", 5, {"1:TOUCHSINGLE", "1:TOUCHMULTI"}), 1, 5, 660, 2);
    checkPlays(hear("AudioClip/multi_url", 7, {"1:TOUCHSINGLE"}), 1, 6);

    const Signal movie = hear("Sound/movietexture", 8);
    for (const double time : {1, 4, 7}) {
        CHECK(movie.between(time, time + 0.5).amplitudeAt(440) ==
              gainOf(amplitude * formula::attenuation(5, 1, 10), 0.2));
    }
}

TEST_CASE_FIXTURE(NistScene, "NIST: a Sound is silent while it is switched out" * withoutNist)
{
    send("1:MYSWITCH.whichChoice=0"); // As the script would that the corpus lacks.
    send("3:MYSWITCH.whichChoice=-1");
    checkPlays(hear("Sound/switch", 4), 1, 3);
}

} // namespace scenesound::core::test
