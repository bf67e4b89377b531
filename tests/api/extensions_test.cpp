#include "tests/support/hosts.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

namespace {

/// Plays each split at its gain, as late as its distance makes it.
class DelayingRenderer : public scenesound::SoundRenderer {
public:
    void initialize(scenesound::SoundTree& tree, const OutputFormat& format) override
    {
        tree_ = &tree;
        duration_ = static_cast<double>(format.blockFrames) / format.rate;
    }

    void render(double time, std::span<float> interleaved) override
    {
        const scenesound::SoundSource& source = tree_->sources().front();
        const scenesound::MonoSplit& split = source.splits.front();
        const double emitted = time - (tree_->listener().position.z - split.position.z) / 343;
        tree_->read(source, 0, emitted, emitted + duration_, interleaved);
        for (float& sample : interleaved) {
            sample *= static_cast<float>(split.gain);
        }
    }

private:
    scenesound::SoundTree* tree_ = nullptr;
    double duration_ = 0;
};

class AboveAnchors : public scenesound::MultiChannelSplitStrategy {
public:
    [[nodiscard]] std::string_view name() const override { return "above"; }
    [[nodiscard]] bool suits(const scenesound::SplitGeometry& geometry) const override
    {
        return !geometry.anchors.empty();
    }

    [[nodiscard]] std::vector<Vec3> place(const scenesound::SplitGeometry& geometry) const override
    {
        const auto& anchor = geometry.anchors.front();
        return {anchor.toWorld.transformPoint({0, anchor.bounds.value().greatest.y, 0})};
    }
};

} // namespace

TEST_CASE_FIXTURE(Studio,
                  "a host's own back end reads the runs of a clip as the native one plays them")
{
    const std::string scene = waitingSound("tone.wav", "location 0 0 -24.3 maxFront 99 maxBack 99",
                                           "loop TRUE startTime -1e9 stopTime 1 pitch 1.5");
    for (const char* event : {"0.1:Clip.startTime=now", "0.3:Clip.pauseTime=now",
                              "0.4:Clip.resumeTime=now", "0.6:Clip.stopTime=now"}) {
        send(event);
    }
    const Signal native = render(scene, std::nullopt);

    Extensions extensions;
    extensions.backEnds["own"] = [] { return std::make_unique<DelayingRenderer>(); };
    settings.extend(extensions, "own", std::nullopt);
    const Signal own = render(scene, std::nullopt);

    CHECK(own.onset(0.01) == Near{0.2, 0.0002});
    CHECK(own.duration() == Near{0.7, 0.011});
    CHECK(own.largestDifference(native) < 1e-4);
}

TEST_CASE_FIXTURE(Studio,
                  "a host's own strategy gets the scene's anchors, and is offered each Sound first")
{
    Settings given = offlineSettings();
    given.extensions.strategies.push_back(std::make_shared<AboveAnchors>());
    const scenesound::Engine engine(
        scratch.writeScene("DEF Cabinet Transform { translation 0 1 6 children Shape { geometry "
                           "Box { size 1 4 1 } } }" +
                           loopingSound("tone.wav", "metadata MetadataSet { value USE Cabinet }")),
        given);
    CHECK(engine.sounds().at(0).distance == Near{5});
}

TEST_CASE_FIXTURE(Studio, "a sample of a stage that is no number becomes silence")
{
    class Spoiler : public Stage {
        void process(AudioBlock block) noexcept override { block.samples.back() = NAN; }
    };
    settings.mix.stages.emplace_back(
        [](const StageContext&) { return std::make_unique<Spoiler>(); });
    CHECK(render(loopingSound("steady.wav", ambient), 0.1).rms() ==
          Near{0.5 * std::sqrt(255.0 / 256), 0.001});
}

TEST_CASE_FIXTURE(Studio, "a stage factory that throws stops the engine, with its own exception")
{
    Settings given = offlineSettings();
    given.extensions.stages.emplace_back(
        [](const StageContext&) -> std::unique_ptr<Stage> { throw std::domain_error("no"); });
    scenesound::Engine engine(scratch.writeScene(loopingSound("tone.wav", ambient)), given);
    CHECK_THROWS_AS(engine.advanceTo(1), std::domain_error);
    CHECK(publicErrorOf([&] { engine.advanceTo(2); }) == Containing{"cannot go on"});
}

TEST_CASE_FIXTURE(Studio, "the command loads a plug-in that it is given, refuses others with the "
                          "cause, and takes none from a scene")
{
    const std::string plugin = builtFile("inverter.so");
    const auto scene = scratch.writeScene(
        "Inline { url \"" + plugin + "\" } Script { url \"" + plugin + "\" } EXTERNPROTO P [] \"" +
        plugin + "\" P {}" + loopingSound(plugin) + loopingSound("steady.wav", ambient));
    const auto run = [&](std::vector<std::string> options) {
        options.insert(options.begin(), {"render", scene, "-o", scratch / "out.wav", "--layout",
                                         "mono", "--duration", "0.1"});
        return runScenesound(options);
    };
    const auto levelHeard = [&] {
        return decodeWave(readFile(scratch / "out.wav")).at(0).at(0.05);
    };

    CHECK(run({}).errors.find("plug-in is in memory") == std::string::npos);
    CHECK(levelHeard() == Near{0.5});
    CHECK(run({"--plugin", plugin, "--backend", "openal"}).errors ==
          Containing{"plug-in is in memory"});
    CHECK(levelHeard() == Near{-0.5});

    const ProcessResult later = run({"--plugin", builtFile("later_version.so")});
    CHECK(later.status == 1);
    CHECK(later.errors ==
          Containing{"built for version 2 of the interface, and this is version 1"});
    CHECK(run({"--plugin", scratch / "tone.wav"}).errors == Containing{"cannot be loaded"});
    CHECK(run({"--plugin", "libm.so.6"}).errors == Containing{"no such file"});
    CHECK(run({"--backend", "own"}).status == 2);
    CHECK(run({"--split", "ring"}).errors == Containing{"there are geometry"});
}

} // namespace scenesound::core::test
