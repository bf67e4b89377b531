#include "renderer/soundtrack/soundtrack_player.h"
#include "tests/support/allocation_counter.h"
#include "tests/support/background.h"
#include "tests/support/formulas.h"
#include "tests/support/hosts.h"
#include "tests/support/soundtracks.h"

#include <pthread.h>

namespace scenesound::core::test {

TEST_SUITE_BEGIN("threaded");

namespace {

/// A file on a disk that can be held up.
class StallingFile : public StoredFile {
public:
    using StoredFile::StoredFile;

    void read(std::uint64_t offset, std::span<char> bytes) const override
    {
        isStalled.wait(true);
        StoredFile::read(offset, bytes);
        farthest = offset + bytes.size();
    }

    std::atomic<bool> isStalled = false;
    mutable std::atomic<std::uint64_t> farthest = 0;
};

/// Its left ear rises by a quarter a second, so that a sample shows its moment.
std::string risingMix(double duration)
{
    const Signal ramp = sampled([](double time) { return 0.1 + time / 4; }, duration, 44100);
    return SssFile{{{0, 0, {ramp, ramp}}}}.encode();
}

} // namespace

TEST_CASE_FIXTURE(HeadStudio, "a slow disk gives silence and a count, and then goes on in time")
{
    Soundtrack soundtrack = Soundtrack::open(scratch.write("mixes.sss", risingMix(3)));
    const auto file = std::make_shared<StallingFile>(soundtrack.path);
    std::get<BinauralMixes>(soundtrack.form).file = file;
    settings.mix.playlist = std::make_shared<Playlist>(std::vector{soundtrack});
    settings.mix.pacing = Pacing::RealTime;

    SoundtrackPlayer player(settings.mix);
    std::vector<Signal> heard(2, Signal{{}, 44100});
    const auto playUpTo = [&](double time) {
        while (heard[0].duration() < time) {
            std::vector<float> block(2 * settings.mix.format.frames);
            player.addTo(block, heard[0].duration(), {});
            appendBlock(heard, block);
        }
    };
    const auto secondsRead = [&] { return static_cast<double>(file->farthest) / 4 / 44100; };

    file->isStalled = true;
    CHECK(secondsRead() < 0.5); // The ring is bounded.
    playUpTo(2);
    file->isStalled = false;
    file->isStalled.notify_all();
    REQUIRE(eventually([&] { return secondsRead() > 2.35; }));
    playUpTo(2.2);

    CHECK(heard[0].at(0.3) == Near{0.1 + 0.3 / 4, 1e-4});
    CHECK(heard[0].between(0.5, 2).peak() == 0);
    CHECK(heard[0].at(2.1) == Near{0.1 + 2.1 / 4, 1e-4});
    CHECK(heard[0].between(0.1, 2.2).clickLevel() < 1e-4);

    Diagnostics diagnostics;
    player.reportTrouble(diagnostics);
    CHECK(player.gaps() == 1);
    CHECK(textOf(diagnostics) == Containing{"came too late from its disk"});
}

TEST_CASE_FIXTURE(HeadStudio, "with a head, air and switching soundtracks, the audio thread never "
                              "allocates")
{
    scratch.write("mixes.sss", SssFile::steady(0.1, 0.2).encode());
    writeField(formula::direction(30), 5, constant(0.1, 0.2));
    Playlist& playlist = load({"mixes.sss", "field.wav"});
    playlist.loops = true;
    moveHead("0,0\n100,40000,80,30");
    settings.mix.format.rate = 48000;
    settings.mix.propagation.hasAirAbsorption = true;
    settings.goLive(0.1);

    Diagnostics diagnostics;
    Engine engine(scratch.writeScene(loopingSound("tone.wav", "intensity 0.001 " + farReaching)),
                  settings, diagnostics);
    engine.planAhead(100);

    std::vector<float> block(engine.mixer().samplesPerBlock());
    const AllocationCounter counter("counted");
    std::size_t allocations = 0;
    bool hasSwitched = true;
    std::jthread([&] {
        pthread_setname_np(pthread_self(), "counted");
        const std::size_t before = AllocationCounter::count();

        // Only the mixes are opposite in the two ears.
        for (const std::size_t wanted : {0U, 1U, 0U}) {
            playlist.choose(wanted);
            int run = 0;
            for (int count = 0; run < 20 && count < 10000; ++count) {
                engine.mixer().render(block);
                const bool areMixes = std::abs(block[0] + block[1]) < 0.01 && block[0] > 0.05;
                const bool isField = block[0] + block[1] > 0.05;
                run = (wanted == 0 ? areMixes : isField) ? run + 1 : 0;
                std::this_thread::sleep_for(std::chrono::milliseconds(3));
            }
            hasSwitched = hasSwitched && run == 20;
        }
        allocations = AllocationCounter::count() - before;
    }).join();
    CHECK(hasSwitched);
    CHECK(allocations == 0);
}

TEST_CASE_FIXTURE(HeadStudio, "a soundtrack goes on in time through a change of the mix" *
                                  doctest::test_suite("threaded realtime"))
{
    scenesound::Engine engine("", {.output = Output::Pulled,
                                   .rate = 44100,
                                   .soundtracks = {scratch.write("mixes.sss", risingMix(3))}});
    std::vector<float> samples(std::size_t{2} * 441);

    // The reader's thread may be late, which is heard as silence. So it is given some time.
    const auto lagSoonAfter = [&](double duration) {
        const double start = engine.time() + duration;
        double lag = never;
        while (engine.time() < start || (std::abs(lag) > 0.02 && engine.time() < start + 1)) {
            engine.advanceTo(engine.time() + 0.01);
            engine.pull(samples);
            lag = engine.time() - engine.outputDelay().total() - 4 * (samples.back() - 0.1);
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
        return lag;
    };

    CHECK(lagSoonAfter(0.3) == Near{0, 0.02});
    engine.setLayout("binaural-lite");
    CHECK(lagSoonAfter(0.3) == Near{0, 0.02});
    CHECK(publicErrorOf([&] { engine.setLayout("5.1"); }) == Containing{"baked for headphones"});
}

TEST_SUITE_END();

} // namespace scenesound::core::test
