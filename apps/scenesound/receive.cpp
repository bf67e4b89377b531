#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/outputs.h"
#include "apps/scenesound/written_sound.h"
#include "renderer/output/audio_file_writer.h"
#include "renderer/output/silent_device.h"
#include "services/cluster/gstreamer.h"
#include "services/cluster/receiver.h"

#include <cmath>

namespace scenesound::core::app {
namespace {

/// A file of what a receiver plays, from the first block whose time is known.
class ReceivedRecording {
public:
    ReceivedRecording(std::filesystem::path file, int rate, const OutputChannels& channels)
        : file_(std::move(file)), writer_(file_, rate, channels),
          samplesPerSecond_(rate * static_cast<double>(channels.size()))
    {
    }

    void add(const Receiver::Block& block)
    {
        if (samples_ == 0) {
            if (!block.heardAt) {
                return;
            }
            note("recording from " + std::to_string(*block.heardAt) + " s after 1970");
        }

        writer_.write(block.interleaved);
        samples_ += block.interleaved.size();
        for (const float sample : block.interleaved) {
            peak_ = std::max(peak_, std::abs(sample));
        }
    }

    void finish(double deepestLimiting)
    {
        writer_.finish();
        const double seconds = static_cast<double>(samples_) / samplesPerSecond_;
        WrittenSound{seconds, Ending::Duration, peak_, deepestLimiting}.report(file_);
    }

private:
    std::filesystem::path file_;
    AudioFileWriter writer_;
    double samplesPerSecond_;
    std::size_t samples_ = 0;
    float peak_ = 0;
};

void reportLosses(const Receiver& receiver, std::size_t underruns)
{
    if (const double missed = receiver.missedTime(); missed > 0) {
        tell({true, toText(1000 * missed) + " ms of sound were lost or came too late"});
    }
    if (underruns > 0) {
        tell({true, "the sound device ran dry " + std::to_string(underruns) +
                        " times; a larger --latency may help"});
    }
    if (const std::size_t refused = receiver.refusedPackets(); refused > 0) {
        tell({true, std::to_string(refused) +
                        " packets were refused; only those of 'scenesound play' are played"});
    }
}

} // namespace

void run(const ReceiveCommand& command)
{
    requireGStreamer();
    std::optional<ReopeningDevice> device;
    if (command.device.name != SilentDevice::name) {
        device.emplace(openSoundDevice(command.device));
    }
    const int rate = device ? device->rate() : command.device.rate.value_or(StreamFormat().rate);
    const std::size_t channels = command.device.channels.size();

    catchInterrupts();
    Receiver receiver({command.address,
                       {static_cast<double>(rate), channels, command.hasLimiter},
                       command.outputDelay},
                      device ? &*device : nullptr);
    std::optional<ReceivedRecording> recording;
    if (!command.output.empty()) {
        recording.emplace(command.output, rate, command.device.channels);
    }
    note("listening on " + StreamTarget{command.address, {}}.label() + "; Ctrl-C stops");

    const double lastFrame = command.duration.value_or(never) * rate;
    for (std::size_t frames = 0; static_cast<double>(frames) < lastFrame && !isInterrupted();) {
        const Receiver::Block block = receiver.playBlock();
        frames += block.interleaved.size() / channels;
        if (recording) {
            recording->add(block);
        }
        std::ranges::for_each(receiver.takeNews(), tell);
    }

    receiver.finish();
    reportLosses(receiver, device ? device->underruns() : 0);
    if (recording) {
        recording->finish(receiver.deepestLimiting());
    }
}

} // namespace scenesound::core::app
