#include "renderer/media/midi_file.h"

#include "scenegraph/diagnostics.h"

#include <algorithm>

namespace scenesound::core {
namespace {

constexpr std::uint8_t systemExclusive = 0xf0;
constexpr std::uint8_t escape = 0xf7;
constexpr std::uint8_t meta = 0xff;
constexpr char endOfTrack = 0x2f;
constexpr char setTempo = 0x51;

/// Reads big-endian numbers. Past the end there are zeros.
class MidiBytes {
public:
    explicit MidiBytes(std::string_view bytes) : rest_(bytes) {}

    [[nodiscard]] bool atEnd() const { return rest_.empty(); }
    [[nodiscard]] std::uint8_t peek() const
    {
        return atEnd() ? 0 : static_cast<std::uint8_t>(rest_[0]);
    }

    std::string_view take(std::size_t count)
    {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::uint32_t number(std::size_t byteCount)
    {
        std::uint32_t value = 0;
        for (const char byte : take(byteCount)) {
            value = value << 8 | static_cast<std::uint8_t>(byte);
        }
        return value;
    }

    /// Seven bits a byte, in four bytes at most.
    std::uint32_t variableNumber()
    {
        std::uint32_t value = 0;
        for (std::uint32_t count = 0, byte = 0x80; count < 4 && byte >= 0x80; ++count) {
            byte = number(1);
            value = value << 7 | (byte & 0x7f);
        }
        return value;
    }

private:
    std::string_view rest_;
};

/// Adds a track's events, with their times in ticks. A meta event's data starts with its kind.
void readTrack(MidiBytes track, std::vector<MidiEvent>& events)
{
    double tick = 0;
    std::uint8_t runningStatus = 0;
    while (!track.atEnd()) {
        tick += track.variableNumber();
        const auto status =
            track.peek() >= 0x80 ? static_cast<std::uint8_t>(track.number(1)) : runningStatus;

        std::string data;
        if (status == meta) {
            data = track.take(1);
            data += track.take(track.variableNumber());
        } else if (status == systemExclusive || status == escape) {
            data = track.take(track.variableNumber());
            data.resize(std::min(data.find(static_cast<char>(escape)), data.size()));
        } else if (status >= 0x80 && status < systemExclusive) {
            runningStatus = status;
            data = track.take(status >= 0xc0 && status < 0xe0 ? 1 : 2);
            data.resize(2);
        } else {
            return;
        }

        const bool isLast = status == meta && data.starts_with(endOfTrack);
        events.push_back({tick, status, std::move(data)});
        if (isLast) {
            return;
        }
    }
}

/// `division` is the header's: ticks a quarter note, or a frame rate and ticks a frame.
MidiSequence inSeconds(std::vector<MidiEvent> events, std::uint32_t division)
{
    const bool countsFrames = division >= 0x8000;
    const double frameRate = division >> 8 == 0x100 - 29 ? 29.97 : 0x100 - (division >> 8);
    const double ticksPerUnit = countsFrames ? frameRate * (division & 0xff) : division;
    if (ticksPerUnit == 0) {
        throw Error("its MIDI header is damaged");
    }

    MidiSequence sequence;
    double secondsPerUnit = countsFrames ? 1 : 0.5;
    double lastTick = 0;
    std::ranges::stable_sort(events, {}, &MidiEvent::time);
    for (MidiEvent& event : events) {
        sequence.duration += (event.time - lastTick) / ticksPerUnit * secondsPerUnit;
        lastTick = event.time;
        event.time = sequence.duration;

        if (event.status == meta && event.data.starts_with(setTempo) && !countsFrames) {
            secondsPerUnit = MidiBytes(std::string_view(event.data).substr(1)).number(3) * 1e-6;
        } else if (event.status <= systemExclusive) {
            sequence.events.push_back(std::move(event));
        }
    }
    return sequence;
}

} // namespace

bool isMidi(std::string_view start)
{
    return start.starts_with("MThd") ||
           (start.starts_with("RIFF") && start.size() >= 12 && start.substr(8, 4) == "RMID");
}

MidiSequence readMidi(std::string_view bytes)
{
    MidiBytes file(bytes.substr(std::min(bytes.find("MThd"), bytes.size())));
    std::uint32_t division = 0;
    std::vector<MidiEvent> events;
    while (!file.atEnd()) {
        const std::string_view kind = file.take(4);
        MidiBytes chunk(file.take(file.number(4)));
        if (kind == "MThd") {
            chunk.take(4); // The format and the count of tracks.
            division = chunk.number(2);
        } else if (kind == "MTrk") {
            readTrack(chunk, events);
        }
    }

    MidiSequence sequence = inSeconds(std::move(events), division);
    if (sequence.events.empty() || sequence.duration <= 0) {
        throw Error("it is a MIDI file without any notes");
    }
    return sequence;
}

} // namespace scenesound::core
