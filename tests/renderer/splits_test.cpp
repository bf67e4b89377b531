#include "tests/support/formulas.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

const std::string twoSpeakers = R"(
    DEF Stand Transform { translation 8 0 4 children DEF Speaker1 Shape { geometry Box {} } }
    DEF Speaker2 Shape { geometry Box {} }
)" + loopingSound("pair.wav", "metadata MetadataSet { value [USE Speaker1 USE Speaker2] }");

/// The gains with which one channel of pair.wav is heard on the left and on the right.
void checkHeard(const std::vector<Signal>& output, double start, double frequency, double gain,
                std::array<double, 2> pan)
{
    for (std::size_t side = 0; side < 2; ++side) {
        const double heard = output[side].between(start, start + 0.1).amplitudeAt(frequency) / 0.25;
        CHECK(heard == Near{gain * pan.at(side), gainOf(gain * pan.at(side)).tolerance + 1e-5});
    }
}

void checkPlaces(const SoundReport& sound,
                 const std::vector<std::pair<std::size_t, Vector3>>& expected)
{
    REQUIRE(sound.splits.size() == expected.size());
    for (std::size_t index = 0; index < expected.size(); ++index) {
        CHECK(sound.splits[index].channel == expected[index].first);
        CHECK((sound.splits[index].position - expected[index].second).norm() == Near{0});
    }
}

} // namespace

TEST_CASE_FIXTURE(Studio, "each channel comes from its speaker's shape, and moves with it")
{
    settings.mix.layout = StereoOutput();
    send("0.3:Stand.translation=-3 0 6");
    const std::vector<Signal> output = renderChannels(twoSpeakers, 0.6);
    CHECK(warnings.empty());

    checkHeard(output, 0.1, 400, 0.1, formula::pan({8, 0, -6}));
    checkHeard(output, 0.1, 1000, 0.1, {0.75, 0.75});
    checkHeard(output, 0.5, 400, formula::attenuation(5, 1, 10), formula::pan({-3, 0, -4}));
    checkHeard(output, 0.5, 1000, 0.1, {0.75, 0.75});
    checkPlaces(inspect(twoSpeakers).at(0), {{0, {8, 0, 4}}, {1, {0, 0, 0}}});
}

TEST_CASE_FIXTURE(Studio, "each split has its own velocity and its own delay")
{
    placeListener(0, 0, 9);
    const Signal heard =
        render(twoSpeakers + animation("Stand.translation", 1, {{0, 0, 0}, {0, 0, 8}}), 0.6);
    CHECK(heard.between(0.1, 0.6).frequencyNear(400, 30) == Near{400 * 343.0 / (343 - 8), 0.1});
    CHECK(heard.between(0.1, 0.6).frequencyNear(1000, 30) == Near{1000, 0.1});
}

TEST_CASE_FIXTURE(Studio, "a stereo set that is USEd twice has its own speakers in each place")
{
    const auto sounds = inspect("DEF Set Group { children [" + twoSpeakers +
                                "] } Transform { translation 0 5 0 children USE Set }");
    checkPlaces(sounds.at(0), {{0, {8, 0, 4}}, {1, {0, 0, 0}}});
    checkPlaces(sounds.at(1), {{0, {8, 5, 4}}, {1, {0, 5, 0}}});
}

TEST_CASE_FIXTURE(Studio, "a constellation is fitted into one node's box, and transformed with it")
{
    const auto scene = [](std::string_view url) {
        return "DEF Room Transform { translation 10 0 0 rotation 0 1 0 1.5707963268 children [ "
               "DEF Inner Transform { children Shape { geometry Box { size 2 4 6 } } } " +
               loopingSound(url, "metadata MetadataSet { value USE Room }") + "] }";
    };
    scratch.writeWave("six.wav", std::vector(6, constant(0.1, 0.1)));
    scratch.writeWave("eight.wav", std::vector(8, constant(0.1, 0.1)));

    checkPlaces(inspect(scene("steady.wav")).at(0), {{0, {10, 0, 0}}});
    checkPlaces(inspect(scene("pair.wav")).at(0), {{0, {10, 0, 1}}, {1, {10, 0, -1}}});
    checkPlaces(inspect(scene("six.wav")).at(0), {{0, {7, 0, 1}},
                                                  {1, {7, 0, -1}},
                                                  {2, {7, 0, 0}},
                                                  {3, {7, -2, 0}},
                                                  {4, {13, 0, 1}},
                                                  {5, {13, 0, -1}}});
    CHECK(
        inspect(scene("eight.wav")).at(0).splits.at(6).position.isApprox(Vector3(10, 0, 1), 1e-9));
    CHECK(warnings.empty());

    send("0.1:Inner.scale=3 1 1");
    checkPlaces(inspect(scene("pair.wav"), 0.2).at(0), {{0, {10, 0, 3}}, {1, {10, 0, -3}}});
}

TEST_CASE_FIXTURE(Studio, "four channels of unstated purpose are quad")
{
    scratch.writeWave("four.wav", std::vector(4, constant(0.1, 0.1)));
    checkPlaces(inspect("DEF Room Group { bboxSize 2 2 4 }" +
                        loopingSound("four.wav", "metadata MetadataSet { value USE Room }"))
                    .at(0),
                {{0, {-1, 0, -2}}, {1, {1, 0, -2}}, {2, {-1, 0, 2}}, {3, {1, 0, 2}}});
}

TEST_CASE_FIXTURE(Studio, "with more splits than channels, split s plays channel s mod channels")
{
    settings.world.sound.splits.prefer("corners");
    checkPlaces(inspect("DEF Room Group { bboxSize 2 4 6 }" +
                        loopingSound("pair.wav", "metadata MetadataSet { value USE Room }"))
                    .at(0),
                {{0, {-1, -2, -3}},
                 {1, {1, -2, -3}},
                 {0, {-1, -2, 3}},
                 {1, {1, -2, 3}},
                 {0, {-1, 2, -3}},
                 {1, {1, 2, -3}},
                 {0, {-1, 2, 3}},
                 {1, {1, 2, 3}}});
}

TEST_CASE_FIXTURE(
    Studio,
    "channelPositions are offsets in the Sound's frame, and channel c goes to split c mod splits")
{
    scratch.writeWave("three.wav", std::vector(3, constant(0.1, 0.1)));
    const std::string scene = "Transform { scale 2 2 2 children " +
                              loopingSound("three.wav", R"(location 0 1 0
        metadata DEF Places MetadataFloat { name "channelPositions" value [-1 0 0, 1 0 0] })") +
                              "}";
    checkPlaces(inspect(scene).at(0), {{0, {-2, 2, 0}}, {1, {2, 2, 0}}, {2, {-2, 2, 0}}});

    send("0.1:Places.value=[0 0 1]");
    checkPlaces(inspect(scene, 0.2).at(0), {{0, {0, 2, 2}}, {1, {0, 2, 2}}, {2, {0, 2, 2}}});
}

TEST_CASE_FIXTURE(Studio, "spread keeps the channels apart nearby, and narrows to a point far away")
{
    settings.mix.layout = StereoOutput();
    const std::string scene =
        loopingSound("pair.wav", "minFront 2 minBack 2 maxFront 1000 maxBack 1000");
    const double share = std::sqrt(0.5);

    placeListener(0, 0, 1);
    checkHeard(renderChannels(scene, 0.2), 0.1, 400, share, {1, 0});
    checkHeard(renderChannels(scene, 0.2), 0.1, 1000, share, {0, 1});

    // At twice the inner radius the fan is half open: the pan is 1/4.
    placeListener(0, 0, 4);
    checkHeard(renderChannels(scene, 0.2), 0.1, 400, share * formula::attenuation(4, 2, 1000),
               {15.0 / 16, 7.0 / 16});

    placeListener(0, 0, 800);
    checkHeard(renderChannels(scene, 2.6), 2.5, 400, share * formula::attenuation(800, 2, 1000),
               {0.75, 0.75});
    checkHeard(renderChannels(loopingSound("pair.wav", ambient), 0.2), 0.1, 400, share, {1, 0});
}

TEST_CASE_FIXTURE(Studio, "a requested strategy wins wherever the scene gives what it needs")
{
    settings.mix.layout = StereoOutput();
    settings.world.sound.splits.prefer("point");
    checkHeard(renderChannels(twoSpeakers, 0.2), 0.1, 400, 0.1, {0.75, 0.75});

    settings.world.sound.splits.prefer("fixed");
    CHECK(inspect(twoSpeakers).at(0).strategy == "geometry");
}

TEST_CASE_FIXTURE(Studio, "a program's own strategy is offered a scene first")
{
    class Stack : public MultiChannelSplitStrategy {
    public:
        [[nodiscard]] std::string_view name() const override { return "stack"; }
        [[nodiscard]] bool suits(const SplitGeometry& geometry) const override
        {
            return geometry.channels.size() == 2;
        }

        void place(const SplitGeometry& /*geometry*/,
                   std::vector<Vector3>& positions) const override
        {
            positions = {{0, 1, 0}, {0, 2, 0}};
        }
    };

    settings.world.sound.splits.add(std::make_shared<Stack>());
    checkPlaces(inspect(twoSpeakers).at(0), {{0, {0, 1, 0}}, {1, {0, 2, 0}}});
    CHECK(inspect(loopingSound("steady.wav")).at(0).strategy == "spread");
}

} // namespace scenesound::core::test
