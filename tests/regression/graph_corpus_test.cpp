#include "tests/support/paths.h"
#include "tests/support/prediction.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

const doctest::skip withoutGraphScenes(lacksSharedFiles());

class GraphCorpus : public Studio {
public:
    GraphCorpus()
    {
        settings.mix.layout = StereoOutput();
        settings.mix.format.rate = song.front().rate;
        settings.mix.hasLimiter = false;
    }

    std::vector<Signal> hear(std::string_view name, double duration)
    {
        return renderFile(folder / name, duration);
    }

    std::filesystem::path folder = sharedDirectory() / "corpus/xite-library/Tests/Components/Sound";
    std::vector<Signal> song = readMedia(folder / "stereo-test.mp3");
};

} // namespace

TEST_CASE_FIXTURE(GraphCorpus,
                  "corpus: X_ITE's channel tests do what their names say" * withoutGraphScenes)
{
    REQUIRE(song[0].between(0, 4).largestDifference(song[1]) > 0.1);

    const std::vector<Signal> exchanged = hear("ExchangeChannels.x3d", 4);
    CHECK(exchanged[0].largestDifference(song[1]) < 1e-6);
    CHECK(exchanged[1].largestDifference(song[0]) < 1e-6);

    for (const Signal& side : hear("ChannelSelector.x3d", 4)) {
        CHECK(side.largestDifference(song[1]) < 1e-6);
    }

    // Both halves go into one destination, and each is mono there.
    Signal sum = song[0];
    std::ranges::transform(sum.samples, song[1].samples, sum.samples.begin(), std::plus());
    for (const Signal& side : hear("ChannelSplitter.x3d", 4)) {
        CHECK(side.largestDifference(sum) < 1e-6);
    }
}

TEST_CASE_FIXTURE(GraphCorpus,
                  "corpus: X_ITE's sources sound as their names say" * withoutGraphScenes)
{
    placeListener(0, 0, 0);
    CHECK(hear("OscillatorSource.x3d", 0.5)[0].between(0.1, 0.5).amplitudeAt(100) ==
          gainOf(2 * 0.75));

    // A second of noise that is even between -1 and 1.
    settings.mix.format.rate = 44100;
    send("0:_3.startTime=now");
    CHECK(hear("Noise.x3d", 1)[0].rms() == gainOf(1 / std::sqrt(3), 0.1));
}

TEST_CASE_FIXTURE(GraphCorpus,
                  "corpus: Web3D's examples play each of their files" * withoutGraphScenes)
{
    const std::map<std::string, double> tones{{"techno_beat", 300},
                                              {"beat", 500},
                                              {"wobble_loop", 700},
                                              {"violin", 900},
                                              {"saxophone", 1100}};
    for (const auto& [name, frequency] : tones) {
        scratch.writeWave(name + ".mp3", {sine(frequency, 1), sine(frequency, 1)});
    }
    settings.world.urls.searchDirectories = {scratch.path()};
    settings.world.loadTime = 0; // The clip of SplitChannels has nothing else to start it.
    folder = sharedDirectory() / "corpus";

    const std::map<std::string, std::vector<double>> scenes{
        {"web3d-x3d4-audio/Filters.x3d", {300, 500, 700}},
        {"web3d-x3d4-audio/SingleAudio.x3d", {1100}},
        {"web3d-x3d4-audio/SpatialAudioCameraAnimation.x3d", {900, 1100}},
        {"web3d-x3d4-audio/SplitChannels.x3d", {900}},
        {"web3d-x3d4-audio/AllAudioGraphNodesTest.x3d", {440}},
        {"web3d-x3d4-audio/AllAudioGraphNodesTest.json", {440}},
        {"web3d-x3dj/Filters.x3dj", {300, 500, 700}},
        {"web3d-x3dj/SpatialAudioCameraAnimation.x3dj", {900, 1100}},
    };
    settings.mix.propagation.hasDelay = false;
    for (const auto& scene : scenes) {
        CAPTURE(scene.first);
        const std::vector<Signal> heard = hear(scene.first, 0.5);
        for (const double frequency : scene.second) {
            CHECK(heard[0].amplitudeAt(frequency) + heard[1].amplitudeAt(frequency) > 1e-4);
        }
    }
}

} // namespace scenesound::core::test
