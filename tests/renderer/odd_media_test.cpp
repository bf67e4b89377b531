#include "renderer/output/audio_file_writer.h"
#include "tests/support/encodings.h"
#include "tests/support/studio.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

/// One second of 250 Hz at amplitude 0.5, each sample as `encode` spells it.
std::string encodedTone(double rate, const std::function<std::string(double)>& encode)
{
    std::string bytes;
    for (const float sample : sine(250, 1, rate).samples) {
        bytes += encode(sample);
    }
    return bytes;
}

std::uint32_t as16Bits(double sample)
{
    return static_cast<std::uint16_t>(std::lround(sample * 32768));
}

std::string monoWave(std::uint32_t format, std::uint32_t rate, std::uint32_t bits,
                     const std::string& data)
{
    const auto size = static_cast<std::uint32_t>(data.size());
    return "RIFF" + littleEndian(size + 36, 4) + "WAVEfmt " + littleEndian(16, 4) +
           littleEndian(format, 2) + littleEndian(1, 2) + littleEndian(rate, 4) +
           littleEndian(rate * bits / 8, 4) + littleEndian(bits / 8, 2) + littleEndian(bits, 2) +
           "data" + littleEndian(size, 4) + data;
}

/// ITU-T G.711.
std::string muLaw(double sample)
{
    const int biased = static_cast<int>(std::abs(sample) * 32768) + 132;
    const int segment = std::ilogb(biased) - 7;
    return {static_cast<char>(
        ~((sample < 0 ? 0x80 : 0) | segment << 4 | (biased >> (segment + 3) & 15)))};
}

class OddMedia : public Studio {
public:
    void checkPlaysTone(const std::string& bytes, double toleranceInDecibels = 0.05)
    {
        scratch.write("odd.wav", bytes);
        settings.world.loadTime = 0;
        const Signal heard = render(waitingSound("odd.wav", ambient), 1.2);
        CHECK(warnings.empty());
        CHECK(heard.between(0.2, 0.8).amplitudeAt(250) == gainOf(0.5, toleranceInDecibels));

        // An MP3 stream that does not record its padding is longer by up to two frames of 26 ms.
        CHECK(heard.offset(0.1) == Near{1, 0.053});
    }

    std::string mp3()
    {
        AudioFileWriter writer(scratch / "tone.mp3", 44100, channelsOf(MonoOutput()));
        writer.write(sine(250, 1, 44100).samples);
        writer.finish();
        const std::string bytes = readFile(scratch / "tone.mp3");
        return bytes.substr(bytes.find("\xff\xfb"));
    }
};

} // namespace

TEST_CASE_FIXTURE(OddMedia, "an AIFF file that is named .wav plays")
{
    const std::string data =
        encodedTone(8000, [](double sample) { return bigEndian(as16Bits(sample), 2); });
    const std::string rate8000 =
        bigEndian(0x400bfa00, 4) + std::string(6, '\0'); // An 80-bit float.
    checkPlaysTone("FORM" + bigEndian(16046, 4) + "AIFFCOMM" + bigEndian(18, 4) + bigEndian(1, 2) +
                   bigEndian(8000, 4) + bigEndian(16, 2) + rate8000 + "SSND" + bigEndian(16008, 4) +
                   std::string(8, '\0') + data);
}

TEST_CASE_FIXTURE(OddMedia, "a WAVE file plays whatever sizes its header states")
{
    const std::string wave = monoWave(1, 8000, 16, encodedTone(8000, [](double sample) {
                                          return littleEndian(as16Bits(sample), 2);
                                      }));
    for (const std::uint32_t size : {0U, 36U, 0x7fffffffU, 0xffffffffU}) {
        CAPTURE(size);
        checkPlaysTone(std::string(wave).replace(4, 4, littleEndian(size, 4)));
    }
    for (const std::uint32_t size : {0U, 0x7fffffffU, 0xffffffffU}) {
        CAPTURE(size);
        checkPlaysTone(std::string(wave).replace(40, 4, littleEndian(size, 4)));
    }
}

TEST_CASE_FIXTURE(OddMedia, "8 bits at 2,000 Hz play, and so does mu-law")
{
    checkPlaysTone(monoWave(1, 2000, 8, encodedTone(2000, [](double sample) {
                                return std::string{
                                    static_cast<char>(128 + std::lround(sample * 128))};
                            })));
    checkPlaysTone(monoWave(7, 8000, 8, encodedTone(8000, muLaw)), 0.2);
}

TEST_CASE_FIXTURE(OddMedia, "MP3 plays from within a WAVE file, and behind cover art")
{
    checkPlaysTone(monoWave(0x55, 44100, 0, mp3()), 0.6);

    // An ID3v2.3 tag with one APIC frame. Its picture is a GIF of one pixel.
    using namespace std::string_literals;
    const std::string picture =
        "\0image/gif\0\3\0GIF89a\1\0\1\0\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0\1\0\1\0\0\2\2D\1\0;"s;
    const auto size = static_cast<std::uint32_t>(picture.size());
    checkPlaysTone("ID3\3\0\0"s + bigEndian(size + 10, 4) + "APIC" + bigEndian(size, 4) + "\0\0"s +
                       picture + mp3(),
                   0.6);
}

} // namespace scenesound::core::test
