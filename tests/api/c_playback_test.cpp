#include "tests/support/hosts.h"
#include "tests/support/studio.h"

#include <numeric>

namespace scenesound::core::test {

namespace {

scenesound_state stateOf(scenesound_source source)
{
    scenesound_state state{};
    must(scenesound_source_get_state(source, &state));
    return state;
}

} // namespace

TEST_CASE_FIXTURE(
    CHost, "a source plays, pauses where it is, stops, and starts over, also all in one instant")
{
    // A sample of the ramp tells its position.
    const scenesound_source ramp = add(sampled([](double time) { return time; }, 1));
    const auto positionAfter =
        [&](std::initializer_list<scenesound_result (*)(scenesound_source)> calls) {
            for (const auto call : calls) {
                must(call(ramp));
            }
            const double now = time();
            must(scenesound_advance_to(engine, now + 0.2));
            return render(now + 0.15 - heard[0].duration()).at(now + 0.1);
        };

    CHECK(positionAfter({scenesound_source_pause}) == 0);
    CHECK(positionAfter({scenesound_source_play}) == Near{0.1, 1e-4});
    CHECK(positionAfter({scenesound_source_pause}) == 0);
    CHECK(stateOf(ramp) == SCENESOUND_PAUSED);
    CHECK(positionAfter({scenesound_source_play, scenesound_source_pause,
                         scenesound_source_play}) == Near{0.3, 1e-4});
    CHECK(positionAfter({scenesound_source_play}) == Near{0.1, 1e-4});
    CHECK(positionAfter({scenesound_source_play, scenesound_source_stop}) == 0);
    CHECK(stateOf(ramp) == SCENESOUND_STOPPED);
    CHECK(positionAfter({scenesound_source_play, scenesound_source_pause, scenesound_source_stop,
                         scenesound_source_play}) == Near{0.1, 1e-4});
}

TEST_CASE_FIXTURE(
    CHost,
    "a clip shorter than a step is heard whole, and looping does not restart one that has ended")
{
    render(0.2);
    const scenesound_source tick = add(constant(0.5, 0.001));
    const double start = time();
    must(scenesound_source_play(tick));
    render(0.2);
    must(scenesound_source_set_loop(tick, 1));

    CHECK(stateOf(tick) == SCENESOUND_STOPPED);
    CHECK(render(0.2).onset(0.25) == Near{start, 1.5 / 48000});
    CHECK(heard[0].offset(0.25) == Near{start + 0.001, 1.5 / 48000});
}

TEST_CASE(
    "the pitch can be bent while a source plays, without a click, and the clip still ends on time")
{
    for (const char* backEnd : {"native", "openal"}) {
        CAPTURE(std::string(backEnd));
        scenesound_settings settings = CHost::usualSettings();
        settings.back_end = backEnd;
        CHost host(settings);
        const scenesound_source motor = host.add(sine(200, 2));
        must(scenesound_source_set_no_law(motor));
        must(scenesound_source_set_position(motor, 0, 0, -34.3));
        must(scenesound_source_play(motor));

        // Of the clip, the sum of 0.02 s times each pitch is played: 0.755 s. The rest takes 0.6225
        // s.
        for (int step = 1; step <= 25; ++step) {
            must(scenesound_source_set_pitch(motor, 0.99 + step * 0.04));
            must(scenesound_advance_to(host.engine, step * 0.02));
        }
        must(scenesound_source_set_pitch(motor, 2));

        const Signal& heard = host.render(1.4);
        CHECK(heard.between(0.7, 1.1).frequencyNear(400, 100) == Near{400, 0.01});
        CHECK(decibels(heard.between(0.15, 1.1).clickLevel() / 0.5) < -60);
        CHECK(heard.offset(0.01) == Near{0.1 + 0.5 + 0.6225, 0.0002});
    }
}

TEST_CASE_FIXTURE(CHost, "a tone is pure, and noise is white, even and each source's own")
{
    const scenesound_source tone = addTone(997);
    must(scenesound_source_play(tone));
    CHECK(render(0.5).largestDifference(sine(997, 0.5, 48000, 1)) < 1e-5);
    must(scenesound_source_destroy(tone));

    for (int count = 0; count < 2; ++count) {
        scenesound_source hiss;
        must(scenesound_add_noise_source(engine, nullptr, &hiss));
        must(scenesound_source_play(hiss));
    }
    const Signal both = render(2.5).between(1, 3);

    // Each has the power 1/3. Neighbouring samples of white noise differ by twice its power.
    Signal differences = both;
    std::adjacent_difference(both.samples.begin(), both.samples.end(), differences.samples.begin());
    CHECK(both.rms() == gainOf(std::sqrt(2.0 / 3), 0.1));
    CHECK(differences.rms() == gainOf(std::sqrt(4.0 / 3), 0.1));
}

TEST_CASE_FIXTURE(
    CHost,
    "a stream plays what is pushed without a seam, waits when it is dry, and tells when it is full")
{
    scenesound_source stream;
    must(scenesound_add_stream_source(engine, "voice", 1, 16000, &stream));
    const Signal speech = sine(440, 25, 16000);
    CHECK(scenesound_source_push(stream, speech.samples.data(), speech.samples.size(), nullptr) ==
          SCENESOUND_ERROR_STATE);
    must(scenesound_source_play(stream));

    // Long enough for its ring to go round.
    for (std::size_t next = 0, taken = 0; next < speech.samples.size(); next += taken) {
        must(scenesound_source_push(stream, &speech.samples[next], speech.samples.size() - next,
                                    &taken));
        CHECK(taken <= 160'000);
        render(3);
    }
    render(25.5 - heard[0].duration());
    CHECK(decibels(heard[0].between(0.1, 24.9).largestDifference(
              sine(440, 25).between(0.1, 24.9))) < -80);
    CHECK(heard[0].between(25.1, 25.5).peak() == 0);

    const double pushedAt = time();
    std::size_t queued = 0;
    must(scenesound_source_push(stream, constant(0.5, 1, 16000).samples.data(), 16000, nullptr));
    CHECK(render(0.3).between(25.5, 25.8).onset(0.25) + 25.5 == Near{pushedAt + 0.05, 0.0002});
    must(scenesound_source_stop(stream));
    must(scenesound_source_get_queued_frames(stream, &queued));
    CHECK(queued == 0);
}

TEST_CASE_FIXTURE(Studio,
                  "C sources play files beside a scene, whose events can be sent and watched")
{
    const std::string file =
        scratch.writeScene(waitingSound("steady.wav", ambient) +
                           "DEF Button TouchSensor {} ROUTE Button.touchTime TO Clip.startTime");
    scenesound_settings given = CHost::usualSettings();
    given.scene = file.c_str();
    CHost host(given);

    // A path is no url, and a name need not be one that a node could have.
    const std::string odd = scratch.writeWave("50% #1.wav", {constant(0.25, 1)});
    for (const char* name : {"DEF", "1 {\"", "TRUE"}) {
        scenesound_source source;
        must(scenesound_add_file_source(host.engine, name, odd.c_str(), &source));
        must(scenesound_find_source(host.engine, name, &source));
        must(scenesound_source_play(source));
    }

    std::vector<double> seen;
    const auto note = [](const scenesound_event* event, void* list) {
        auto& numbers = *static_cast<std::vector<double>*>(list);
        numbers.insert(numbers.end(), {event->time, event->numbers[0]});
    };
    must(scenesound_watch(host.engine, "Clip", "isActive", note, &seen));
    must(scenesound_send(host.engine, "Sound", "intensity", "0.5"));
    must(scenesound_touch(host.engine, "Button"));

    // The default Viewpoint is 10 m from the origin.
    CHECK(host.render(0.4).at(0.2) == Near{0.5 * 0.5 + 3 * 0.25 / 10});
    checkAll(seen, {0, 1, 0.25, 0});
}

TEST_CASE_FIXTURE(CHost,
                  "a file that is written anew gives its new sound, while the old one plays on")
{
    ScratchDirectory scratch;
    for (const double level : {0.5, 0.25}) {
        scenesound_source source;
        must(scenesound_add_file_source(
            engine, nullptr, scratch.writeWave("speech.wav", {constant(level, 1 + level)}).c_str(),
            &source));
        must(scenesound_source_play(source));
    }
    CHECK(settle().front() == Near{0.75});
}

TEST_CASE_FIXTURE(CHost,
                  "a stale handle or a bad argument is a code with a cause, and changes nothing")
{
    const auto causeOf = [](scenesound_result result, scenesound_result expected) {
        CHECK(result == expected);
        return std::string(scenesound_last_error());
    };
    const scenesound_source steady = addSteady();
    scenesound_source source;
    scenesound_buffer buffer;
    const std::array<float, 16> wild{0, NAN};

    CHECK(causeOf(scenesound_source_set_gain(steady, NAN), SCENESOUND_ERROR_ARGUMENT) ==
          "gain must be from 0 to 10000, and is nan");
    CHECK(causeOf(scenesound_source_set_pitch(steady, 0), SCENESOUND_ERROR_ARGUMENT) ==
          Containing{"pitch"});
    CHECK(causeOf(scenesound_source_set_position(steady, 0, INFINITY, 0),
                  SCENESOUND_ERROR_ARGUMENT) == Containing{"y must"});
    CHECK(causeOf(scenesound_source_set_matrix(steady, wild.data()), SCENESOUND_ERROR_ARGUMENT) ==
          Containing{"finite"});
    CHECK(causeOf(scenesound_source_set_ellipsoids(steady, 5, 5, 1, 9),
                  SCENESOUND_ERROR_ARGUMENT) == Containing{"max_front"});
    CHECK(causeOf(scenesound_listener_rotate(engine, 90, 0, 0, 0), SCENESOUND_ERROR_ARGUMENT) ==
          Containing{"no length"});
    CHECK(causeOf(scenesound_buffer_create(engine, wild.data(), 2, 1, 48000, &buffer),
                  SCENESOUND_ERROR_ARGUMENT) == Containing{"sample 1"});
    CHECK(causeOf(scenesound_add_tone_source(engine, nullptr, 440, nullptr),
                  SCENESOUND_ERROR_ARGUMENT) == "source is NULL");
    CHECK(causeOf(scenesound_add_file_source(engine, nullptr, "none.wav", &source),
                  SCENESOUND_ERROR_FILE) == "none.wav: there is no such file");
    CHECK(causeOf(scenesound_source_push(steady, wild.data(), 1, nullptr),
                  SCENESOUND_ERROR_STATE) == Containing{"no stream"});
    CHECK(causeOf(scenesound_start(engine), SCENESOUND_ERROR_STATE) == Containing{"offline"});
    CHECK(settle().front() == Near{1});

    must(scenesound_source_destroy(steady));
    CHECK(causeOf(scenesound_source_play(steady), SCENESOUND_ERROR_STALE_HANDLE) ==
          Containing{"source"});
    CHECK(causeOf(scenesound_add_buffer_source(engine, nullptr, buffer, &source),
                  SCENESOUND_ERROR_STALE_HANDLE) == Containing{"destroyed"});

    // A new engine takes the old one's slot.
    source = addTone(440);
    must(scenesound_destroy(engine));
    const CHost next;
    CHECK(causeOf(scenesound_source_play(source), SCENESOUND_ERROR_STALE_HANDLE) ==
          Containing{"engine"});
    CHECK(scenesound_destroy(engine) == SCENESOUND_ERROR_STALE_HANDLE);
    CHECK(scenesound_pull({}, nullptr, 0) == SCENESOUND_ERROR_STALE_HANDLE);
}

} // namespace scenesound::core::test
