#include "renderer/media/midi_file.h"
#include "tests/support/encodings.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

std::string midiBytes(std::initializer_list<int> values)
{
    std::string bytes;
    for (const int value : values) {
        bytes += static_cast<char>(value);
    }
    return bytes;
}

/// With 100 ticks a quarter note, unless `division` says otherwise.
std::string midiFile(const std::vector<std::string>& tracks, std::uint32_t division = 100)
{
    std::string bytes = "MThd" + bigEndian(6, 4) + bigEndian(1, 2) +
                        bigEndian(static_cast<std::uint32_t>(tracks.size()), 2) +
                        bigEndian(division, 2);
    for (const std::string& track : tracks) {
        bytes += "MTrk" + bigEndian(static_cast<std::uint32_t>(track.size()), 4) + track;
    }
    return bytes;
}

/// A flute plays A4 from 0.5 s, and A5 from 1 s to 2 s: the tempo halves as that note starts.
/// Three of the notes' events have running status.
std::string twoNotes()
{
    return midiFile({midiBytes({0x81, 0x48, 0xff, 0x51, 3, 0x0f, 0x42, 0x40, 0, 0xff, 0x2f, 0}),
                     midiBytes({0, 0xc0, 73,  100, 0x90, 69, 127, 100,  69,   0,
                                0, 81,   127, 100, 81,   0,  0,   0xff, 0x2f, 0})});
}

} // namespace

TEST_CASE("a MIDI file's tracks are merged, with its tempo changes")
{
    const MidiSequence sequence = readMidi(twoNotes());
    std::vector<double> times;
    std::ranges::transform(sequence.events, std::back_inserter(times), &MidiEvent::time);
    CHECK(times == std::vector<double>{0, 0.5, 1.0, 1.0, 2.0});
    CHECK(sequence.duration == 2);

    CHECK(readMidi("RIFF1234RMIDdata1234" + twoNotes()).duration == 2);
    CHECK(readMidi(midiFile({midiBytes({50, 0x90, 69, 1})}, 0xe704)).duration ==
          0.5); // 25 x 4 a second.
}

TEST_CASE("a MIDI file that is cut short anywhere is read as far as it goes, or refused")
{
    const std::string whole = twoNotes();
    for (std::size_t length = 0; length < whole.size(); ++length) {
        double duration = 0;
        const std::string error =
            errorOf([&] { duration = readMidi(whole.substr(0, length)).duration; });
        CHECK((error == "no error" ? duration > 0 && duration <= 2 : error == Containing{"MIDI"}));
    }
}

TEST_CASE_FIXTURE(Studio, "a MIDI clip plays its notes in time and in tune, and loops on the beat")
{
    scratch.write("tune.wav", twoNotes());
    const Signal heard = render(loopingSound("tune.wav", ambient), 4);

    CHECK(warnings.empty());
    CHECK(heard.onset(1e-4) == Near{0.505, 0.005});
    CHECK(heard.between(0.6, 1).frequencyNear(440, 100) == Near{440, 3});
    CHECK(heard.between(1.3, 1.9).frequencyNear(880, 200) == Near{880, 6});
    CHECK(heard.between(1.3, 1.9).rms() > 0.02);
    CHECK(heard.between(2, 4).largestDifference(heard.between(0, 2)) < 1e-5);

    settings.world.media.largestCachedClip = 1000;
    CHECK(render(loopingSound("tune.wav", ambient), 4).largestDifference(heard) == 0);
}

TEST_CASE_FIXTURE(Studio, "a MIDI clip that is joined late plays the note that is held there")
{
    // A flute plays A4 for a second, and then holds A5 for 163,840 ticks, which are 819 s.
    scratch.write("long.mid", midiFile({midiBytes({0, 0xc0, 73, 0, 0x90, 69, 127, 0x81, 0x48, 69, 0,
                                                   0, 81, 127, 0x8a, 0x80, 0, 81, 0})}));
    settings.world.loadTime = 701;
    const Signal heard = render(waitingSound("long.mid", ambient, "loop TRUE startTime 1"), 1);
    CHECK(heard.between(0.2, 1).frequencyNear(880, 200) == Near{880, 6});
    CHECK(heard.between(0.2, 1).rms() > 0.02);
    CHECK(heard.between(0.2, 1).amplitudeAt(440) < 1e-3);
}

TEST_CASE_FIXTURE(Studio, "a SoundFont that is none is an error")
{
    settings.world.media.soundFont = scratch / "tone.wav";
    CHECK(errorOf([&] { render("", 1); }) == Containing{"tone.wav' is no SoundFont"});
}

} // namespace scenesound::core::test
