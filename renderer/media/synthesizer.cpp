#include "renderer/media/synthesizer.h"

#include <fluidsynth.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>

namespace scenesound::core {
namespace {

namespace fs = std::filesystem;

/// FluidSynth's own 0.2 leaves music some 10 dB quieter than recordings are.
constexpr double synthesizerGain = 0.5;

/// In seconds. A clip is as long as its score, so that a loop keeps time, and what still rings at
/// its end is faded out.
constexpr double endFade = 0.01;

/// Keeps FluidSynth from writing to standard error, and from looking for sound devices.
void quietenFluidSynth()
{
    [[maybe_unused]] static const bool isDone = [] {
        for (const int level : {FLUID_PANIC, FLUID_ERR, FLUID_WARN, FLUID_INFO}) {
            fluid_set_log_function(level, nullptr, nullptr);
        }
        std::array<const char*, 1> noDrivers{};
        return fluid_audio_driver_register(noDrivers.data()) == FLUID_OK;
    }();
}

fs::path findSystemSoundFont()
{
    // The small one that the project installs comes first, so that results repeat between machines.
    for (const char* file :
         {"/usr/share/sounds/sf2/TimGM6mb.sf2", "/usr/share/sounds/sf2/default-GM.sf2",
          "/usr/share/sounds/sf3/default-GM.sf3", "/usr/share/soundfonts/default.sf2"}) {
        std::error_code ignored;
        if (fs::is_regular_file(file, ignored)) {
            return file;
        }
    }
    throw Error("MIDI needs a SoundFont: name one with --soundfont, or install timgm6mb-soundfont");
}

/// A note's sound depends on what came before, so going back means starting again.
class Synthesizer : public Decoder {
public:
    Synthesizer(std::shared_ptr<const MidiSequence> sequence, fs::path soundFont)
        : sequence_(std::move(sequence)), soundFont_(std::move(soundFont)),
          frames_(std::llround(sequence_->duration * midiRate))
    {
        fluid_settings_setnum(settings_.get(), "synth.sample-rate", midiRate);
        fluid_settings_setnum(settings_.get(), "synth.gain", synthesizerGain);
        fluid_settings_setint(settings_.get(), "synth.lock-memory", 0);
        fluid_settings_setint(settings_.get(), "synth.threadsafe-api", 0);
        rewind();
    }

    void read(std::int64_t first, std::int64_t count, PlanarSamples& samples) override
    {
        if (first < position_) {
            rewind();
        }
        if (first - position_ > leadInFrames) {
            skipTo(first - leadInFrames);
        }
        samples.resize(2);

        const std::int64_t end = std::min(first + count, frames_);
        while (position_ < end) {
            const std::int64_t start = position_;
            const auto length = static_cast<std::size_t>(renderUpTo(start < first ? first : end));
            for (std::size_t channel = 0; channel < 2 && start >= first; ++channel) {
                for (std::size_t index = 0; index < length; ++index) {
                    const auto left =
                        static_cast<double>(frames_ - start) - static_cast<double>(index);
                    const double fade = std::min(left / (endFade * midiRate), 1.0);
                    samples[channel].push_back(chunk_.at(channel)[index] *
                                               static_cast<float>(fade));
                }
            }
        }
    }

private:
    static constexpr std::int64_t chunkFrames = 1024;

    /// After a long leap, only this much is synthesised before the part that is asked for.
    static constexpr auto leadInFrames = static_cast<std::int64_t>(3 * midiRate);

    /// Takes the settings on the way, and strikes the notes that are still held at the end.
    void skipTo(std::int64_t frame)
    {
        std::map<std::pair<int, char>, const MidiEvent*> held;
        const std::vector<MidiEvent>& events = sequence_->events;
        for (; nextEvent_ < events.size() && frameOf(events[nextEvent_]) < frame; ++nextEvent_) {
            const MidiEvent& event = events[nextEvent_];
            const int kind = event.status & 0xf0;
            if (kind == 0x90 && event.data[1] != 0) {
                held[{event.status & 0x0f, event.data[0]}] = &event;
                continue;
            }
            if (kind == 0x80 || kind == 0x90) {
                held.erase({event.status & 0x0f, event.data[0]});
            }
            play(event);
        }

        for (const auto& [key, event] : held) {
            play(*event);
        }
        position_ = frame;
    }

    static std::int64_t frameOf(const MidiEvent& event)
    {
        return std::llround(event.time * midiRate);
    }

    void rewind()
    {
        // The old one goes last, so that the new one finds the samples in FluidSynth's cache.
        Synth fresh(new_fluid_synth(settings_.get()), delete_fluid_synth);
        if (!fresh || fluid_synth_sfload(fresh.get(), soundFont_.c_str(), 1) == FLUID_FAILED) {
            throw Error("the SoundFont " + inQuotes(soundFont_.string()) + " cannot be loaded");
        }
        synth_ = std::move(fresh);
        position_ = 0;
        nextEvent_ = 0;
    }

    /// Fills the chunk as far as the next event or `end`, and returns its length.
    std::int64_t renderUpTo(std::int64_t end)
    {
        end = std::min(end, position_ + chunkFrames);
        for (; nextEvent_ < sequence_->events.size(); ++nextEvent_) {
            const MidiEvent& event = sequence_->events[nextEvent_];
            if (const std::int64_t frame = frameOf(event); frame > position_) {
                end = std::min(end, frame);
                break;
            }
            play(event);
        }

        const std::int64_t length = end - position_;
        fluid_synth_write_float(synth_.get(), static_cast<int>(length), chunk_[0].data(), 0, 1,
                                chunk_[1].data(), 0, 1);
        position_ = end;
        return length;
    }

    void play(const MidiEvent& event)
    {
        fluid_synth_t* synth = synth_.get();
        if (event.status == 0xf0) {
            fluid_synth_sysex(synth, event.data.data(), static_cast<int>(event.data.size()),
                              nullptr, nullptr, nullptr, 0);
            return;
        }

        const int channel = event.status & 0x0f;
        const int first = event.data[0] & 0x7f;
        const int second = event.data[1] & 0x7f;
        switch (event.status & 0xf0) {
        case 0x80:
            fluid_synth_noteoff(synth, channel, first);
            break;
        case 0x90:
            fluid_synth_noteon(synth, channel, first, second);
            break;
        case 0xa0:
            fluid_synth_key_pressure(synth, channel, first, second);
            break;
        case 0xb0:
            fluid_synth_cc(synth, channel, first, second);
            break;
        case 0xc0:
            fluid_synth_program_change(synth, channel, first);
            break;
        case 0xd0:
            fluid_synth_channel_pressure(synth, channel, first);
            break;
        default:
            fluid_synth_pitch_bend(synth, channel, second << 7 | first);
        }
    }

    using Synth = std::unique_ptr<fluid_synth_t, decltype(&delete_fluid_synth)>;

    std::shared_ptr<const MidiSequence> sequence_;
    fs::path soundFont_;
    std::int64_t frames_;
    std::unique_ptr<fluid_settings_t, decltype(&delete_fluid_settings)> settings_{
        new_fluid_settings(), delete_fluid_settings};
    Synth synth_{nullptr, delete_fluid_synth};

    std::int64_t position_ = 0;
    std::size_t nextEvent_ = 0;
    std::array<std::array<float, chunkFrames>, 2> chunk_{};
};

} // namespace

void checkSoundFont(const fs::path& file)
{
    quietenFluidSynth();
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored) || fluid_is_soundfont(file.c_str()) == 0) {
        throw Error(inQuotes(file.string()) + " is no SoundFont");
    }

    // Its second word is the size of the rest, with the lowest byte first.
    std::array<char, 8> header{};
    std::ifstream(file, std::ios::binary).read(header.data(), header.size());
    std::uintmax_t statedSize = 0;
    for (std::size_t index = header.size(); index-- > 4;) {
        statedSize = statedSize << 8 | static_cast<unsigned char>(header.at(index));
    }
    if (fs::file_size(file, ignored) < header.size() + statedSize) {
        throw Error("the SoundFont " + inQuotes(file.string()) + " is cut short");
    }
}

std::unique_ptr<Decoder> openSynthesizer(std::shared_ptr<const MidiSequence> sequence,
                                         const std::optional<fs::path>& soundFont)
{
    quietenFluidSynth();
    return std::make_unique<Synthesizer>(std::move(sequence),
                                         soundFont ? *soundFont : findSystemSoundFont());
}

} // namespace scenesound::core
