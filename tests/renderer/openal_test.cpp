#include "renderer/openal/openal_mixer.h"
#include "tests/support/formulas.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <thread>

namespace scenesound::core::test {

namespace {

class OpenAlStudio : public Studio {
public:
    OpenAlStudio() { settings.backEnd = backEndNamed("openal"); }

    /// The same with the native back end.
    std::vector<Signal> renderNatively(std::string_view body, std::optional<double> duration)
    {
        const BackEndFactory own = std::exchange(settings.backEnd, backEndNamed("native"));
        std::vector<Signal> heard = renderChannels(body, duration);
        settings.backEnd = own;
        return heard;
    }
};

/// Holds up the thread that runs it, from a time of its clip on and until it is let go.
class HeldUpStage : public Stage {
public:
    explicit HeldUpStage(std::atomic<bool>& isLetGo) : isLetGo_(isLetGo) {}

    void process(AudioBlock block) noexcept override
    {
        while (block.mediaTime >= 0.3 && !isLetGo_) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

private:
    std::atomic<bool>& isLetGo_;
};

/// By how much the right ear follows the left, as OpenAL alone plays a click from the left. Its
/// versions come with different heads.
double interauralDelayOfBareOpenAl()
{
    const std::array<ALCint, 9> attributes{ALC_FORMAT_CHANNELS_SOFT,
                                           ALC_STEREO_SOFT,
                                           ALC_FORMAT_TYPE_SOFT,
                                           ALC_FLOAT_SOFT,
                                           ALC_FREQUENCY,
                                           48000,
                                           ALC_HRTF_SOFT,
                                           ALC_TRUE,
                                           0};
    const OwnedAlDevice device(alcLoopbackOpenDeviceSOFT(nullptr), alcCloseDevice);
    const OwnedAlContext context(alcCreateContext(device.get(), attributes.data()),
                                 alcDestroyContext);
    const CurrentContext current(context.get());

    std::array<float, 1000> samples{};
    samples[200] = 0.5F;
    ALuint buffer = 0;
    ALuint source = 0;
    alGenBuffers(1, &buffer);
    alGenSources(1, &source);
    alBufferData(buffer, AL_FORMAT_MONO_FLOAT32, samples.data(), sizeof samples, 48000);
    alSourcei(source, AL_BUFFER, static_cast<ALint>(buffer));
    alSource3f(source, AL_POSITION, -1, 0, 0);
    alSourcePlay(source);

    std::vector<float> interleaved(2 * samples.size());
    alcRenderSamplesSOFT(device.get(), interleaved.data(), static_cast<ALCsizei>(samples.size()));
    alDeleteSources(1, &source);
    alDeleteBuffers(1, &buffer);

    std::vector<Signal> ears(2);
    appendBlock(ears, interleaved);
    return ears[1].lagBehind(ears[0]);
}

} // namespace

TEST_CASE_FIXTURE(
    OpenAlStudio,
    "OpenAL is silent until the wavefront comes, and lets the tail arrive after a stop")
{
    for (const std::size_t frames : {32U, 256U, 1000U}) {
        CAPTURE(frames);
        settings.mix.format.frames = frames;
        settings.world.events = {EventRequest::parse("0.2:Clip.stopTime=now")};
        const Signal heard = render(
            loopingSound("steady.wav",
                         "location 0 0 -161.5 minFront 100 minBack 100 maxFront 300 maxBack 300"),
            std::nullopt);

        const double level = 0.5 * formula::attenuation(171.5, 100, 300);
        CHECK(heard.onset(level / 2) == Near{0.5, 1.5 / 48000});
        CHECK(heard.at(0.6) == gainOf(level));
        CHECK(heard.offset(level / 2) == Near{0.7 - fadeDuration / 2, 0.0001});
    }
}

TEST_CASE_FIXTURE(
    OpenAlStudio,
    "OpenAL shifts the pitch once, for a source or a listener that moves, and keeps time")
{
    const std::string approaching = loopingSound("tone.wav", farReaching) +
                                    animation("Sound.location", 4, {{0, 0, -150}, {0, 0, -30}});
    CHECK(render(approaching, 2).between(1, 2).frequencyNear(1100, 250) ==
          Near{1000.0 * 343 / 313, 0.1});

    const std::string leaving = "DEF Eye Viewpoint {}" + loopingSound("tone.wav", farReaching) +
                                animation("Eye.position", 4, {{0, 0, 10}, {0, 0, 130}});
    CHECK(render(leaving, 2).between(1, 2).frequencyNear(900, 250) ==
          Near{1000.0 * 313 / 343, 0.1});

    // The click of 3 s leaves from 70 m. OpenAL's rounding of the pace alone would have it 20
    // frames off.
    const Signal clicks = render(loopingSound("click.wav", farReaching) +
                                     animation("Sound.location", 4, {{0, 0, -150}, {0, 0, -30}}),
                                 3.5);
    CHECK(clicks.between(3, 3.5).timeOfPeak() == Near{70.0 / 343, 1.5 / 48000});

    settings.mix.propagation.hasDoppler = false;
    CHECK(render(approaching, 2).between(1, 2).frequencyNear(1000, 250) == Near{1000, 0.1});
}

TEST_CASE_FIXTURE(OpenAlStudio, "OpenAL puts a sound on its side, as loud as the pan law has it")
{
    settings.mix.layout = StereoOutput();
    for (const double azimuth : {0.0, 35.0, 90.0, -120.0}) {
        CAPTURE(azimuth);
        const Vector3 direction = formula::direction(azimuth, 10);
        const std::vector<Signal> heard =
            renderChannels(loopingSound("tone.wav", soundingFrom(direction)), 0.1);
        const double left = heard[0].between(0.05, 0.1).amplitudeAt(1000);
        const double right = heard[1].between(0.05, 0.1).amplitudeAt(1000);

        const auto [expectedLeft, expectedRight] = formula::pan(direction);
        CHECK(std::hypot(left, right) ==
              gainOf(0.5 * std::hypot(expectedLeft, expectedRight), 0.3));
        CHECK((left > 1.2 * right) == (azimuth > 0));
        CHECK((right > 1.2 * left) == (azimuth < 0));
    }

    settings.mix.layout = BinauralOutput();
    const std::vector<Signal> ears = renderChannels(
        waitingSound("click.wav", soundingFrom(formula::direction(90)), "loop TRUE"), 0.1);
    CHECK(ears[1].lagBehind(ears[0]) > 0.00055);
    CHECK(ears[1].lagBehind(ears[0]) == Near{interauralDelayOfBareOpenAl(), 0.00001});
}

TEST_CASE_FIXTURE(OpenAlStudio,
                  "through OpenAL a level that changes follows its law, without steps")
{
    settings.mix.propagation.hasDelay = false;
    settings.mix.propagation.hasDoppler = false;
    for (const std::size_t frames : {48U, 256U, 1000U}) {
        CAPTURE(frames);
        settings.mix.format.frames = frames;
        const Signal heard =
            render(loopingSound("steady.wav", "minFront 1 minBack 1 maxFront 41 maxBack 41") +
                       animation("Sound.location", 1, {{0, 0, -30}, {0, 0, 8}}),
                   0.6);

        // The listener is at z = 10.
        const Signal expected = sampled(
            [](double time) { return 0.5 * formula::attenuation(40 - 38 * time, 1, 41); }, 0.6);
        CHECK(heard.between(0.3, 0.6).largestDifference(expected.between(0.3, 0.6)) < 1e-4);
    }
}

TEST_CASE_FIXTURE(
    OpenAlStudio,
    "what has no direction reaches the same channels through OpenAL, a subwoofer's too")
{
    std::vector<Signal> surround;
    for (int channel = 1; channel <= 6; ++channel) {
        surround.push_back(sine(200 * channel, 0.1, 48000, 0.2));
    }
    scratch.write("surround.wav", encodeWave(surround, 0x3F));

    for (const char* layout : {"mono", "stereo", "quad", "5.1", "5.1-side", "7.1"}) {
        CAPTURE(layout);
        settings.mix.layout = layoutNamed(layout).value();
        const std::string scene = waitingSound("surround.wav", ambient, "loop TRUE gain -1.5");
        const std::vector<Signal> native = renderNatively(scene, 0.1);
        const std::vector<Signal> heard = renderChannels(scene, 0.1);
        for (std::size_t channel = 0; channel < native.size(); ++channel) {
            CHECK(heard.at(channel).largestDifference(native[channel]) < 1e-5);
        }
    }
}

TEST_CASE_FIXTURE(OpenAlStudio, "OpenAL turns a sound field with the listener")
{
    std::vector<Signal> field;
    for (unsigned index = 0; index < 9; ++index) {
        field.push_back(
            sine(1000, 0.1, 48000, 0.3 * formula::harmonic(index, formula::direction(45))));
    }
    scratch.writeWave("field.wav", field);
    const std::string scene = loopingSound(
        "field.wav",
        farReaching +
            R"(location 0 0 9 metadata MetadataString { name "ambisonics" value "ambix" })");
    settings.mix.layout = layoutNamed("quad").value();

    // Front left, front right, back left and back right.
    for (const auto& [yaw, loudest] : {std::pair(0.0, 0), {90.0, 1}, {-90.0, 2}, {180.0, 3}}) {
        settings.world.listener = Eigen::Translation3d(0, 0, 10) *
                                  Eigen::AngleAxisd(yaw * formula::degree, Vector3::UnitY());
        const std::vector<Signal> heard = renderChannels(scene, 0.1);
        CHECK(std::ranges::max_element(heard, {}, &Signal::rms) - heard.begin() == loudest);
    }
}

TEST_CASE_FIXTURE(OpenAlStudio,
                  "600 USEs of a clip are 600 sources in step, and their buffers are used again")
{
    constexpr std::size_t count = 600;
    std::string scene = loopingSound("tone.wav", farReaching + "intensity 0.001");
    for (std::size_t index = 1; index < count; ++index) {
        scene += "Group { children USE Sound }";
    }

    Diagnostics diagnostics;
    Engine engine(scratch.writeScene(scene), settings, diagnostics);
    const auto& mixer = dynamic_cast<const OpenAlMixer&>(engine.mixer());
    std::vector<Signal> heard(1);
    const auto renderUntil = [&](double time) {
        while (heard[0].duration() < time) {
            appendBlock(heard, engine.render());
        }
    };

    renderUntil(0.1);
    const std::size_t buffers = mixer.bufferCount();
    renderUntil(0.3);
    CHECK(mixer.voiceCount() == count);
    CHECK(mixer.bufferCount() == buffers);
    CHECK(heard[0].between(0.1, 0.3).amplitudeAt(1000) == gainOf(count * 0.001 * 0.5));
}

TEST_CASE_FIXTURE(
    OpenAlStudio,
    "through OpenAL, jumps, pauses and removals do not click, and leave no source behind")
{
    scratch.writeWave("low.wav", {sine(200, 1)});
    for (const char* event :
         {"0.2:Aside.set_bind=TRUE", "0.35:Sound.location=3 0 2", "0.5:Clip.pauseTime=now",
          "0.6:Clip.resumeTime=now", "0.8:Holder.children=[]"}) {
        send(event);
    }
    settings.duration = 1;
    Diagnostics diagnostics;
    Engine engine(
        scratch.writeScene(
            "Viewpoint {} DEF Aside Viewpoint { position 7 0 0 } DEF Holder Group { children " +
            loopingSound("low.wav", farReaching) + "}"),
        settings, diagnostics);
    std::vector<Signal> heard(1);
    for (auto block = engine.render(); !block.empty(); block = engine.render()) {
        appendBlock(heard, block);
    }

    CHECK(heard[0].between(0.7, 0.8).amplitudeAt(200) == gainOf(0.5));
    CHECK(decibels(heard[0].between(0.1, 1).clickLevel() / 0.5) < -60);
    CHECK(engine.mixer().voiceCount() == 0);
}

TEST_CASE_FIXTURE(OpenAlStudio, "the OpenAL back end names the layouts that it lacks")
{
    for (const char* layout : {"cube", "ambix1", "binaural-lite", "7.1.4"}) {
        settings.mix.layout = layoutNamed(layout).value();
        CHECK(errorOf([&] { render("", 1); }) ==
              Containing{"plays mono, stereo, quad, 5.1, 7.1 and binaural"});
    }
}

TEST_SUITE_BEGIN("threaded");

TEST_CASE_FIXTURE(
    OpenAlStudio,
    "a channel that is starved for 200 ms is silent and counted, and then in step again" *
        doctest::test_suite("threaded realtime"))
{
    const Signal both = noise(1, 48000, 7);
    scratch.writeWave("twins.wav", {both, both});
    std::atomic<bool> isLetGo = false;
    settings.mix.stages.emplace_back([&](const StageContext& context) {
        return context.channel == 1 ? std::make_unique<HeldUpStage>(isLetGo) : nullptr;
    });
    settings.mix.layout = StereoOutput();
    settings.mix.hasLimiter = false;

    // The other channel has so long for each buffer, however busy the machine.
    settings.goLive(4);
    Diagnostics diagnostics;
    Engine engine(scratch.writeScene(loopingSound("twins.wav", ambient)), settings, diagnostics);
    Mixer& mixer = engine.mixer();
    const double latency = static_cast<double>(mixer.latency()) / 48000;

    std::vector<Signal> heard(2);
    std::vector<float> block(mixer.samplesPerBlock());
    while (heard[0].duration() < latency + 1) {
        engine.planAhead(mixer.renderedBlocks() + 1);
        mixer.render(block);
        appendBlock(heard, block);
        if (heard[0].duration() > latency + 0.5 && !isLetGo.exchange(true)) {
            std::this_thread::sleep_for(std::chrono::milliseconds(500));
        }
    }
    const Signal left = heard[0].between(latency, latency + 1);
    const Signal right = heard[1].between(latency, latency + 1);

    CHECK(mixer.underruns() == 1);
    CHECK(left.between(0.31, 0.5).rms() == gainOf(both.between(0.31, 0.5).rms() * std::sqrt(0.5)));
    CHECK(right.between(0.31, 0.5).peak() == 0);
    CHECK(right.between(0, 0.3).samples == left.between(0, 0.3).samples);
    CHECK(right.between(0.52, 0.99).samples == left.between(0.52, 0.99).samples);
}

TEST_CASE_FIXTURE(Studio, "play through the OpenAL back end gives the samples of its render" *
                              doctest::test_suite("threaded realtime"))
{
    const auto scene = scratch.writeScene(loopingSound("pair.wav", farReaching) +
                                          animation("Sound.location", 1, {{-9, 0, 5}, {9, 0, 5}}));
    const auto configuration = scratch.write(
        "alsoft.conf", "[general]\nsample-type=float32\nfrequency=48000\n[wave]\nfile=" +
                           (scratch / "played.wav").string() + "\n");
    REQUIRE(runScenesound(
                {"play", scene, "--backend", "openal", "--duration", "0.4", "--latency", "1500"},
                "ALSOFT_DRIVERS=wave ALSOFT_CONF=" + configuration.string())
                .status == 0);
    runScenesound({"render", scene, "--backend", "openal", "--duration", "0.4", "-o",
                   scratch / "rendered.wav"});

    const Signal played = decodeWave(readFile(scratch / "played.wav")).at(0);
    const Signal rendered = decodeWave(readFile(scratch / "rendered.wav")).at(0);
    const double start = played.onset(0.01) - rendered.onset(0.01);
    CHECK(rendered.peak() > 0.1);
    CHECK(played.between(start, start + 0.4).largestDifference(rendered) < 1e-6);
}

TEST_SUITE_END();

} // namespace scenesound::core::test
