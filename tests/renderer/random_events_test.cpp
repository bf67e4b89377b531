#include "tests/support/studio.h"

#include <numbers>
#include <random>

namespace scenesound::core::test {

namespace {

/// Low and without an attack, so that any click in the output is the renderer's own.
Signal softHum(double rate, double frequency)
{
    return sampled(
        [=](double time) {
            return 0.2 * std::pow(std::sin(std::numbers::pi * frequency * time), 4);
        },
        0.1, rate);
}

const std::string busyScene = R"(
    Viewpoint { position 0 0 3 }
    DEF Car Transform { children DEF Ride Viewpoint { position 2 0 8 } }
    DEF Stand Transform { children DEF Speaker Shape { geometry Box {} } }
    DEF Holder Switch { whichChoice 0 choice DEF Sound Sound {
        maxFront 80 maxBack 40 minFront 9 minBack 9
        source DEF Clip AudioClip { url "hum.wav" loop TRUE }
        metadata DEF Set MetadataSet {} } }
    DEF Twin Transform { translation 5 0 0 }
    DEF Other AudioClip { url "hums.wav" loop TRUE }
    DEF Clock TimeSensor { loop TRUE cycleInterval 0.37 }
    DEF Path PositionInterpolator { key [0 1] keyValue [0 0 0, 3 0 -4] }
    ROUTE Clock.fraction_changed TO Path.set_fraction
    ROUTE Path.value_changed TO Car.translation
    ROUTE Path.value_changed TO Stand.translation)";

const Strings busyEvents{"Clip.stopTime=now",
                         "Clip.startTime=now",
                         "Clip.startTime=now-0.03",
                         "Clip.pauseTime=now",
                         "Clip.resumeTime=now",
                         "Clip.loop=TRUE",
                         "Clip.loop=FALSE",
                         "Clip.pitch=0.7",
                         "Clip.pitch=1.3",
                         "Clip.url=hum.wav",
                         "Clip.url=hums.wav",
                         "Clip.gain=0",
                         "Clip.gain=1",
                         "Sound.source=USE Other",
                         "Sound.source=USE Clip",
                         "Sound.location=0 0 0",
                         "Sound.location=-7 0 0",
                         "Sound.location=0 0 -60",
                         "Sound.location=0 0 200",
                         "Holder.whichChoice=-1",
                         "Holder.whichChoice=0",
                         "Twin.children=USE Sound",
                         "Twin.children=[]",
                         "Twin.scale=1 2 3",
                         "Set.value=[USE Speaker USE Twin]",
                         "Set.value=USE Speaker",
                         "Set.value=[]",
                         "Ride.set_bind=TRUE",
                         "Ride.set_bind=FALSE",
                         "Clock.enabled=FALSE",
                         "Clock.enabled=TRUE"};

} // namespace

TEST_CASE_FIXTURE(Studio,
                  "random events in quick succession never click, and leave no voice behind")
{
    scratch.writeWave("hum.wav", {softHum(44100, 200)});
    scratch.writeWave("hums.wav", {softHum(48000, 100), softHum(48000, 300)});
    const auto file = scratch.writeScene(busyScene);
    settings.mix.hasLimiter = false;

    for (unsigned seed = 0; seed < 120; ++seed) {
        std::mt19937 random(seed);
        settings.mix.format.frames = std::array{48U, 256U, 700U}.at(seed % 3);
        settings.mix.propagation = {.hasDelay = seed % 5 != 0, .hasDoppler = seed % 7 != 0};
        settings.world.events.clear();

        std::string history;
        for (int count = 0; count < 40; ++count) {
            const std::string& change = busyEvents.at(random() % busyEvents.size());
            const std::string event =
                toText(static_cast<double>(random() % 600) / 1000) + ":" + change;
            send(event);
            history += " --send '" + event + "'";
        }
        send("0.7:Clip.enabled=FALSE");
        send("0.7:Other.enabled=FALSE");
        INFO("seed ", seed, ":", history);

        Diagnostics diagnostics;
        Engine engine(file, settings, diagnostics);
        std::vector<Signal> heard(1);
        for (auto block = engine.render(); !block.empty(); block = engine.render()) {
            appendBlock(heard, block);
            REQUIRE(heard[0].duration() < 2);
        }
        CHECK(decibels(heard[0].clickLevel() / 0.2) < -50);

        std::vector<float> block(engine.mixer().samplesPerBlock());
        for (int count = 0; count < 20; ++count) {
            engine.planAhead(engine.mixer().renderedBlocks() + 1);
            engine.mixer().render(block);
        }
        CHECK(engine.mixer().voiceCount() == 0);
    }
}

} // namespace scenesound::core::test
