#include "apps/scenesound/receive_arguments.h"

#include "apps/scenesound/option_kinds.h"
#include "renderer/layout/layout_choice.h"
#include "services/cluster/packets.h"

namespace scenesound::core::app {
namespace {

OutputChannels numberedChannels(std::size_t count)
{
    if (count <= 2) {
        return count == 1 ? channelsOf(MonoOutput()) : channelsOf(StereoOutput());
    }

    OutputChannels channels{
        ChannelLayout(count, Speaker::Unknown), {}, std::vector<std::string>(count)};
    while (channels.names.size() < count) {
        channels.names.push_back("channel " + std::to_string(channels.names.size() + 1));
    }
    return channels;
}

} // namespace

void ReceiveArguments::addTo(CLI::App& command)
{
    addBindOption(command, address_.host, "0.0.0.0 lets any machine play here");
    command
        .add_option("--port", address_.port,
                    "For the sound, by UDP; the clock takes the next one. Default: " +
                        std::to_string(usualReceiverPort))
        ->check(between(1, 65534))
        ->type_name("N");
    CLI::Option* layout =
        command
            .add_option("--layout", layout_,
                        "The loudspeakers here, as for play. They take the stream's channels in "
                        "order. Default: stereo")
            ->type_name("NAME|FILE");
    command.add_option("--channels", channels_, "In place of a layout, just so many channels")
        ->check(between(1, StreamFormat::mostChannels))
        ->type_name("N")
        ->excludes(layout);
    command
        .add_option("--output-delay", outputDelay_,
                    "Play earlier by what the device does not know of, such as an amplifier's "
                    "delay. Default: 0")
        ->check(between(-1000, 1000))
        ->type_name("MS");
    command.add_option("-o,--output", output_, "Also write what is played to a file")
        ->type_name("FILE");
    command.add_flag("--no-limiter", noLimiter_, "Let the sum pass full scale");
}

ReceiveCommand ReceiveArguments::resolve(const DeviceSettings& device,
                                         std::optional<double> duration) const
{
    ReceiveCommand command{address_, device, outputDelay_ / 1000, !noLimiter_, duration, output_};
    command.device.channels =
        channels_ ? numberedChannels(*channels_) : channelsOf(LayoutChoice{layout_}.resolve());
    return command;
}

} // namespace scenesound::core::app
