#include "renderer/output/audio_file_writer.h"
#include "tests/support/encodings.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

/// Never the same twice, so that a wrong position shows.
Signal sweep(double duration, double rate)
{
    return sampled(
        [](double time) { return 0.5 * std::sin(2 * std::numbers::pi * (200 + 10 * time) * time); },
        duration, rate);
}

void encode(const std::filesystem::path& file, const Signal& signal)
{
    AudioFileWriter writer(file, static_cast<int>(signal.rate), channelsOf(MonoOutput()));
    writer.write(signal.samples);
    writer.finish();
}

std::shared_ptr<Clip> loadClip(MediaLibrary& library, const std::filesystem::path& file,
                               MediaKind kind = MediaKind::Audio)
{
    return std::dynamic_pointer_cast<Clip>(library.load(file.native(), {}, kind));
}

/// A WAVE file of mono IMA ADPCM, whose header has a false byte rate. Each block of 505 frames
/// holds one level, which is its number in 32,768ths.
std::string adpcmWave(std::uint32_t frames)
{

    std::string data;
    for (std::uint32_t block = 0; block * 505 < frames; ++block) {
        data += littleEndian(block, 4) + std::string(252, '\0');
    }
    const auto size = static_cast<std::uint32_t>(data.size());
    return "RIFF" + littleEndian(size + 52, 4) + "WAVEfmt " + littleEndian(20, 4) +
           littleEndian(0x11, 2) + littleEndian(1, 2) + littleEndian(8000, 4) +
           littleEndian(3000, 4) + littleEndian(256, 2) + littleEndian(4, 2) + littleEndian(2, 2) +
           littleEndian(505, 2) + "fact" + littleEndian(4, 4) + littleEndian(frames, 4) + "data" +
           littleEndian(size, 4) + data;
}

Signal readClip(Clip& clip, double start, double duration)
{
    std::vector<float> buffer(static_cast<std::size_t>(std::llround(duration * clip.rate())));
    const auto samples =
        clip.openReader(0, Direction::Forwards)->read(0, std::llround(start * clip.rate()), buffer);
    return {{samples.begin(), samples.end()}, clip.rate()};
}

} // namespace

TEST_CASE_FIXTURE(
    Studio, "each format is written and read back in time and at its length, told by its content")
{
    const Signal original = sweep(1, 48000);
    for (const auto& [extension, tolerance] : {std::pair{".wav", 0.0},
                                               {".flac", 1e-6},
                                               {".aiff", 1e-6},
                                               {".ogg", 0.05},
                                               {".opus", 0.05},
                                               {".mp3", 0.05},
                                               {".m4a", 0.05}}) {
        const auto file = scratch / (std::string("sweep") + extension);
        CAPTURE(file);
        encode(file, original);
        rename(file, scratch / "misnamed.wav");

        UrlResolver resolver;
        MediaLibrary library({}, resolver);
        const auto clip = loadClip(library, scratch / "misnamed.wav");
        CHECK(clip->frames() == 48000);
        CHECK(readClip(*clip, 0.1, 0.8).largestDifference(original.between(0.1, 0.9)) <= tolerance);
    }
}

TEST_CASE_FIXTURE(
    Studio, "a streamed clip has the length and the samples of the cached one, wherever it is read")
{
    for (const char* name : {"long.wav", "long.flac", "long.ogg", "long.mp3", "long.m4a"}) {
        CAPTURE(std::string(name));
        encode(scratch / name, sweep(40, 16000));
        UrlResolver resolver;
        MediaLibrary caching({}, resolver);
        MediaLibrary streaming({.soundFont = {}, .largestCachedClip = 1000}, resolver);
        const auto cached = loadClip(caching, scratch / name);
        const auto streamed = loadClip(streaming, scratch / name);

        REQUIRE(std::dynamic_pointer_cast<StreamedClip>(streamed));
        REQUIRE(streamed->frames() == cached->frames());
        for (const double start : {31.0, 15.0, 37.0, 3.0, 20.0}) {
            CHECK(readClip(*streamed, start, 3).largestDifference(readClip(*cached, start, 3)) <
                  1e-3);
        }
    }
}

TEST_CASE_FIXTURE(
    Studio, "ADPCM has its stated length without the padding, and is exact when it is streamed")
{
    const auto file = scratch.write("adpcm.wav", adpcmWave(60 * 8000));
    for (const std::size_t largestCached : {1000U, 10'000'000U}) {
        UrlResolver resolver;
        MediaLibrary library({.soundFont = {}, .largestCachedClip = largestCached}, resolver);
        const auto clip = loadClip(library, file);
        CHECK(clip->frames() == 60 * 8000);
        for (const int second : {50, 20}) {
            const int block = second * 8000 / 505;
            CHECK(readClip(*clip, second, 0.1).at(0) * 32768.0 == block);
        }
    }
}

TEST_CASE_FIXTURE(Studio, "Vorbis is written at any rate")
{
    UrlResolver resolver;
    MediaLibrary library({}, resolver);
    encode(scratch / "high.ogg", sweep(0.5, 96000));
    CHECK(loadClip(library, scratch / "high.ogg")->frames() == 48000);
}

TEST_CASE_FIXTURE(Studio,
                  "a streamed clip renders to the same samples, through its loop and at two delays")
{
    scratch.writeWave("long.wav", {noise(9, 44100, 1)});
    const std::string scene = waitingSound("long.wav", farReaching, "loop TRUE pitch 4") +
                              "Transform { translation 0 0 -700 children USE Sound }";
    const Signal cached = render(scene, 5);
    settings.world.media.largestCachedClip = 1000;
    CHECK(render(scene, 5).samples == cached.samples);
}

TEST_CASE_FIXTURE(Studio, "a page that comes late is silence, and what follows is in its place")
{
    class Counting : public Decoder {
    public:
        void read(std::int64_t first, std::int64_t count, PlanarSamples& samples) override
        {
            for (std::int64_t frame = first; frame < first + count; ++frame) {
                samples[0].push_back(static_cast<float>(frame));
            }
        }
    };
    StreamedClip clip(
        {48000, {Speaker::FrontCenter}, 480000}, [] { return std::make_unique<Counting>(); },
        Pacing::RealTime);
    const auto reader = clip.openReader(0, Direction::Forwards);
    std::array<float, 4> buffer{};

    CHECK(reader->read(0, 7, buffer)[0] == 7);
    CHECK(reader->read(0, 200000, buffer)[0] == 0);
    CHECK(clip.lateReads() == 1);
    CHECK(clip.decodeAhead());
    CHECK(reader->read(0, 200004, buffer)[0] == 200004);
}

TEST_CASE_FIXTURE(Studio, "a file is decoded once for all who name it")
{
    UrlResolver resolver;
    MediaLibrary library({}, resolver);
    const auto first = loadClip(library, scratch / "tone.wav");
    CHECK(loadClip(library, scratch / "./tone.wav").get() == first.get());
}

TEST_CASE_FIXTURE(Studio, "a data: url plays")
{
    std::string url = "data:audio/wav,";
    for (const char byte : encodeWave({constant(0.25, 0.001)})) {
        constexpr std::string_view digits = "0123456789ABCDEF";
        url += {'%', digits[static_cast<unsigned char>(byte) / 16],
                digits[static_cast<unsigned char>(byte) % 16]};
    }
    CHECK(steadyGain(loopingSound(url, ambient)) == 0.5);
}

TEST_CASE_FIXTURE(
    Studio, "what is no sound file is a warning, opens nothing else, and the next url is tried")
{
    for (const char* content :
         {"<html>Not found</html>", "", "ffconcat version 1.0\nfile tone.wav\n",
          "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\ntone.wav\n#EXT-X-ENDLIST\n"}) {
        scratch.write("bad.wav", content);
        CHECK(steadyGain("Sound { " + ambient +
                         R"(source AudioClip { loop TRUE url ["bad.wav" "steady.wav"] } })") == 1);
        CHECK(warnings == Containing{"'bad.wav': not a sound or movie file"});
    }
}

TEST_CASE_FIXTURE(
    Studio,
    "a file that is cut short plays as far as it goes, and samples that are no numbers are silence")
{
    Signal signal = constant(0.5, 1);
    signal.samples[10] = std::nanf("");
    signal.samples[11] = std::numeric_limits<float>::infinity();
    scratch.write("cut.wav", encodeWave({signal}).substr(0, 44 + 4 * 12000));

    settings.world.loadTime = 0;
    const Signal heard = render(waitingSound("cut.wav", ambient), 1);
    CHECK(heard.peak() == 0.5);
    CHECK(heard.offset(0) == Near{0.25, 1e-4});
}

TEST_CASE_FIXTURE(Studio, "a clip may have many channels")
{
    scratch.writeWave("many.wav", std::vector(16, constant(0.1, 0.1)));
    CHECK(render(loopingSound("many.wav", ambient), 0.1).at(0.05) ==
          Near{16 * 0.1 / std::sqrt(16)});
}

TEST_CASE_FIXTURE(Studio, "a movie without sound has its duration, and says why it is silent")
{
    std::string movie = "YUV4MPEG2 W2 H2 F10:1 C444\n";
    for (int frame = 0; frame < 15; ++frame) {
        movie += "FRAME\n" + std::string(12, 'x');
    }
    UrlResolver resolver;
    MediaLibrary library({}, resolver);
    CHECK(loadClip(library, scratch.write("still.y4m", movie), MediaKind::Movie)->duration() ==
          Near{1.5});
    CHECK(inspect(R"(Sound { source MovieTexture { url "still.y4m" loop TRUE } })").at(0).reason ==
          Containing{"no sound track"});
}

} // namespace scenesound::core::test
