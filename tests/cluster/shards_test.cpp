#include "renderer/layout/layout_choice.h"
#include "tests/support/graphs.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {
namespace {

using ShardChannels = std::vector<Signal>;

void addShare(ShardChannels& sum, const ShardChannels& share)
{
    sum.resize(share.size());
    for (std::size_t channel = 0; channel < share.size(); ++channel) {
        std::vector<float>& samples = sum[channel].samples;
        samples.resize(std::max(samples.size(), share[channel].samples.size()));
        std::ranges::transform(share[channel].samples, samples, samples.begin(), std::plus());
    }
}

/// The largest error of any sample, in decibels against the whole's peak.
double errorOfSum(const ShardChannels& sum, const ShardChannels& whole)
{
    double error = 0;
    double peak = 0;
    for (std::size_t channel = 0; channel < whole.size(); ++channel) {
        REQUIRE(sum.at(channel).samples.size() == whole[channel].samples.size());
        error = std::max(error, sum[channel].largestDifference(whole[channel]));
        peak = std::max(peak, whole[channel].peak());
    }
    REQUIRE(peak > 0.01);
    return decibels(error / peak + 1e-20);
}

class ShardStudio : public Studio {
public:
    ShardStudio()
    {
        settings.mix.hasLimiter = false;
        settings.mix.layout = StereoOutput();
    }

    ShardChannels renderShard(const std::filesystem::path& scene, Shard shard,
                              std::optional<double> duration)
    {
        settings.world.sound.shard = shard;
        return renderFile(scene, duration);
    }

    double errorOfShards(const std::filesystem::path& scene, std::size_t count,
                         std::optional<double> duration)
    {
        ShardChannels sum;
        for (std::size_t index = 0; index < count; ++index) {
            addShare(sum, renderShard(scene, {index, count}, duration));
        }
        return errorOfSum(sum, renderShard(scene, {}, duration));
    }

    void checkSums(std::string_view body, std::optional<double> duration = 0.5)
    {
        for (const std::size_t count : {2U, 3U}) {
            CAPTURE(count);
            CHECK(errorOfShards(scratch.writeScene(body), count, duration) < -100);
        }
    }

    static std::string tone() { return loopingSound("tone.wav", "maxFront 90 maxBack 90"); }

    /// A Transform named Carrier, which the last timer named Clock moves.
    static std::string carried(const std::string& children, int place)
    {
        const std::string x = std::to_string(place);
        return "DEF Carrier Transform { children [" + children +
               "] } DEF Path PositionInterpolator { key [0 0.5 1] keyValue [" + x + " 0 0, 0 1 " +
               x + ", " + x +
               " 0 0] } ROUTE Clock.fraction_changed TO Path.set_fraction "
               "ROUTE Path.value_changed TO Carrier.translation\n";
    }

    static std::string timer(const std::string& fields = "loop TRUE cycleInterval 0.37")
    {
        return "DEF Clock TimeSensor { " + fields + " }\n";
    }

    /// At each cycle a Script adds a Sound at a place and a pitch of chance, and drops an old one.
    static std::string spawner()
    {
        return timer("loop TRUE cycleInterval 0.11") + R"(
            DEF Flock Group {}
            DEF Spawner Script {
                eventIn SFTime tick  eventOut MFNode born  eventOut MFNode dead
                url "javascript: var all = []; function tick(now) {
                    born = Browser.createVrmlFromString('Sound { maxFront 90 maxBack 90 location ' +
                        (8 * Math.random()) + ' 0 5 source AudioClip { url \"tone.wav\" loop TRUE ' +
                        'pitch ' + (0.5 + Math.random() / 2) + ' } }');
                    all.push(born[0]);
                    if (all.length > 3) dead = new MFNode(all.shift());
                }" }
            ROUTE Clock.cycleTime TO Spawner.tick
            ROUTE Spawner.born TO Flock.addChildren
            ROUTE Spawner.dead TO Flock.removeChildren)";
    }
};

} // namespace

TEST_CASE_FIXTURE(ShardStudio, "Sounds are dealt out to the shards in turn")
{
    settings.mix.layout = MonoOutput();
    std::string body;
    for (const char* intensity : {"0.01", "0.02", "0.04", "0.08", "0.16"}) {
        body += loopingSound("steady.wav", ambient + "intensity " + intensity);
    }

    std::vector<double> gains;
    for (std::size_t index = 0; index < 3; ++index) {
        settings.world.sound.shard = {index, 3};
        gains.push_back(steadyGain(body));
    }
    checkAll(gains, {0.01 + 0.08, 0.02 + 0.16, 0.04});
}

TEST_CASE_FIXTURE(ShardStudio, "the shards of the demonstration worlds sum to the whole")
{
    const std::filesystem::path scenes = scenesDirectory();
    const std::vector<std::pair<std::string, std::string>> worlds{
        {"village.wrl", scenes / "10.2.json"}, {"flyby.wrl", "binaural-lite"},
        {"surround-room.x3d", "5.1"},          {"stereo-speakers.wrl", "ambix1"},
        {"synthesiser.x3dv", "stereo"},        {"interference.x3dv", "mono"}};
    for (const auto& world : worlds) {
        CAPTURE(world.first);
        settings.mix.layout = LayoutChoice{world.second}.resolve();
        CHECK(errorOfShards(scenes / world.first, 3, 1) < -100);
    }
}

TEST_CASE_FIXTURE(ShardStudio, "shards sum to the whole, however their Sounds are animated")
{
    SUBCASE("each by its own timer, or all by one")
    {
        checkSums(timer() + carried(tone(), 1) + timer() + carried(tone(), 2) + carried(tone(), 3) +
                  carried(tone() + tone(), 4) + carried("USE Carrier USE Sound", -2));
    }
    SUBCASE("within a prototype, and through its interface")
    {
        checkSums("PROTO Flier [] { Group { children [" + timer() + carried(tone(), 3) + "] } }" +
                  "PROTO Cart [ exposedField SFVec3f at 0 0 0 ] { Transform { translation IS at "
                  "children " +
                  tone() + "} } Flier {} Flier {} DEF A Cart {} DEF B Cart {}" +
                  animation("A.at", 0.4, {{0, 0, 0}, {3, 0, 0}}) +
                  animation("B.at", 0.3, {{0, 0, 0}, {-3, 0, 0}}));
    }
    SUBCASE("along with the listener")
    {
        checkSums(tone() + timer() + carried(tone() + "Viewpoint {}", 3) + tone());
    }
    SUBCASE("along with a sensor that starts another shard's Sound")
    {
        checkSums(waitingSound("tone.wav", farReaching) + "DEF Late Group { children USE Sound }" +
                  timer() +
                  carried("DEF Near ProximitySensor { center 0 0 5 size 20 20 2 }"
                          "Sound { source AudioClip {} }",
                          6) +
                  "ROUTE Near.enterTime TO Clip.startTime");
    }
    SUBCASE("as the loudspeaker of another shard's Sound")
    {
        checkSums(timer() + carried(tone(), 3) + "DEF Still Transform { translation -2 0 0 }" +
                  loopingSound("pair.wav", farReaching + "metadata MetadataSet { value [USE "
                                                         "Carrier USE Still] }"));
    }
    SUBCASE("by two timers at once")
    {
        checkSums(timer() + carried(tone(), 1) + carried(tone(), 2) +
                  animation("Carrier.translation", 0.4, {{0, 0, 0}, {3, 0, 0}}) +
                  carried(tone(), 3));
    }
    SUBCASE("by a timer that also starts clips")
    {
        checkSums(timer("loop TRUE cycleInterval 0.16") + carried(tone(), 1) +
                  waitingSound("click.wav", farReaching, "pitch 4") +
                  "ROUTE Clock.cycleTime TO Clip.startTime");
    }
}

TEST_CASE_FIXTURE(ShardStudio, "shards agree on the Sounds that come and go, and on chance")
{
    checkSums(spawner(), 1);
}

TEST_CASE_FIXTURE(ShardStudio, "shards agree on which Sounds are over the limit of voices")
{
    settings.world.sound.maxVoices = 2;
    checkSums(timer() + carried(tone(), 9) + carried(tone(), -7) + carried(tone(), 4) + tone());
}

TEST_CASE_FIXTURE(ShardStudio, "shards sum to the whole through an audio graph that is not linear")
{
    const std::string compressed =
        heardDirectly(nodeOver("DynamicsCompressor", "threshold -40", tone() + tone()));
    checkSums(tone() + compressed + nodeOver("Sound", farReaching, oscillator(300)));
    checkSums(timer() + carried(tone(), 2) + carried(tone(), 3) +
              heardDirectly(nodeOver("DynamicsCompressor", "threshold -40",
                                     "ListenerPointSource { position 1 0 2 }")));
}

TEST_CASE_FIXTURE(ShardStudio, "a shard waits for a Sound that another shard's clip will start")
{
    checkSums(waitingSound("click.wav", farReaching, "startTime 2000000000") +
                  "DEF Ended BooleanFilter {} DEF Trigger TimeTrigger {}"
                  "ROUTE Clip.isActive TO Ended.set_boolean "
                  "ROUTE Ended.inputFalse TO Trigger.set_boolean\n" +
                  waitingSound("pair.wav", farReaching + "location 0 0 -40") +
                  "ROUTE Trigger.triggerTime TO Clip.startTime",
              std::nullopt);
}

TEST_CASE_FIXTURE(ShardStudio,
                  "shards sum to the whole on headphones, with filters for all or none")
{
    for (const std::size_t filtered : {0U, 32U}) {
        settings.mix.layout = BinauralOutput{.filteredVoices = filtered};
        const auto scene = scratch.writeScene(timer() + carried(tone(), 5) + carried(tone(), -3));
        CHECK(errorOfShards(scene, 2, 0.2) < -100);
    }
}

TEST_CASE_FIXTURE(ShardStudio, "a shard moves no Sound of another's between its timers' cycles")
{
    settings.world.sound.shard = {0, 2};
    Diagnostics diagnostics;
    World world(scratch.writeScene(timer("loop TRUE cycleInterval 2") + carried(tone(), 4) +
                                   carried(tone(), 8)),
                settings.world, diagnostics, nullptr);
    world.advanceTo(0.5);

    std::vector<double> places;
    for (const Node* node : world.scene().nodes()) {
        if (node->name() == "Carrier") {
            places.push_back(node->get<Tuple>("translation")[0]);
        }
    }
    checkAll(places, {2, 8});
    CHECK(world.tree().sources().size() == 1);
}

TEST_CASE_FIXTURE(ShardStudio, "a shard that joins late goes on as if it had always played")
{
    const std::string animated =
        timer("loop TRUE cycleInterval 0.9") + carried(tone(), 3) + carried(tone(), 4) +
        timer("startTime 2000000000.2") +
        carried("Transform { translation 1 2 3 children " + tone() + "}", 2) +
        "DEF Eye Viewpoint {}" + animation("Eye.position", 5, {{0, 0, 10}, {4, 0, 8}});
    for (const std::string& body : {animated, spawner()}) {
        const auto scene = scratch.writeScene(body);
        settings.joiningTime = nullptr;
        const Signal always = renderShard(scene, {0, 2}, 2.5).front();

        settings.joiningTime = [] { return -1.0; };
        CHECK(renderShard(scene, {0, 2}, 2.5).front().samples == always.samples);

        // It knows nothing of the sound that was on its way, which takes 30 ms.
        settings.joiningTime = [] { return 2.0; };
        const Signal late = renderShard(scene, {0, 2}, 2.5).front();
        CHECK(late.duration() == Near{0.5, 0.006});
        const Signal expected = always.between(2.5 - late.duration() + 0.1, 2.5);
        CHECK(expected.peak() > 0.02);
        CHECK(late.between(0.1, late.duration()).largestDifference(expected) <
              0.003 * expected.peak());
    }
}

TEST_CASE_FIXTURE(ShardStudio, "render --shard neither limits nor clips a share")
{
    std::string body;
    for (int sound = 0; sound < 7; ++sound) {
        body += loopingSound("steady.wav", ambient);
    }
    const auto scene = scratch.writeScene(body);
    const auto renderTo = [&](const std::string& name, const std::string& shard) {
        return runScenesound({"render", scene, "--layout", "mono", "--duration", "0.1", "-o",
                              scratch / name, "--shard", shard});
    };

    REQUIRE(renderTo("share.wav", "1/2").status == 0);
    CHECK(decodeWave(readFile(scratch / "share.wav")).front().at(0.05) == Near{4 * 0.5});
    CHECK(renderTo("share.flac", "2/2").errors == Containing{"passes full scale"});

    const ProcessResult wrong = renderTo("share.wav", "0/2");
    CHECK(wrong.status == 2);
    CHECK(wrong.errors == Containing{"K from 1"});
}

} // namespace scenesound::core::test
