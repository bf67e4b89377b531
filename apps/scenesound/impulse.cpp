#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/response_report.h"
#include "apps/scenesound/written_sound.h"
#include "renderer/impulse/response_plot.h"
#include "renderer/output/atomic_file.h"
#include "renderer/output/audio_file_writer.h"

namespace scenesound::core::app {
namespace {

PictureFormat formatOfPlot(const std::filesystem::path& file)
{
    const std::string extension = lowerCase(file.extension().string());
    if (extension != ".png" && extension != ".svg") {
        throw ArgumentError("a plot's file must end in .png or .svg, and " +
                            inQuotes(file.string()) + " does not");
    }
    return extension == ".png" ? PictureFormat::Png : PictureFormat::Svg;
}

/// The scene stands still from `time` on, so later requests are dropped, and named in `late`.
template <typename Request>
void dropRequestsAfter(double time, std::vector<Request>& requests, Strings& late)
{
    std::erase_if(requests, [&](const Request& request) {
        if (request.time > time) {
            late.push_back(request.label());
        }
        return request.time > time;
    });
}

ImpulseResponse takeWithProgress(ResponseTaker& taker, const SoundChoice& sound,
                                 std::optional<double> duration)
{
    Progress progress;
    return taker.take(sound, [&](double done) {
        requireNoInterrupt();
        progress.show(done, duration);
    });
}

void writeResponse(const ImpulseResponse& response, AudioFileWriter& writer)
{
    std::vector<float> interleaved;
    for (std::size_t frame = 0; frame < response.frames(); ++frame) {
        for (const std::vector<float>& channel : response.channels) {
            interleaved.push_back(channel[frame]);
        }
    }
    writer.write(interleaved);
    writer.finish();
}

} // namespace

void run(const ImpulseCommand& command)
{
    const bool wantsPlot = !command.plot.empty();
    const PictureFormat format = wantsPlot ? formatOfPlot(command.plot) : PictureFormat();

    EngineSettings settings = command.scene.engine;
    Strings lateRequests;
    dropRequestsAfter(command.time, settings.world.events, lateRequests);
    dropRequestsAfter(command.time, settings.world.touches, lateRequests);

    Warnings warnings(command.scene.isStrict);
    ResponseTaker taker(command.scene.file, settings, warnings.diagnostics());
    warnings.finishLoading();
    for (const std::string& request : lateRequests) {
        warnings.diagnostics().warn({}, request + " comes after the response is taken; see --at");
    }
    advanceWithProgress(taker.world(), command.time, settings.mix.format);

    const SoundChoice sound = chooseSound(taker.world().tree(), command.sound);
    if (sound.candidates > 1) {
        note("of " + std::to_string(sound.candidates) + " Sounds, " + inQuotes(sound.name) +
             " is the loudest at the listener (--sound chooses another)");
    }

    catchInterrupts();
    std::optional<AudioFileWriter> writer;
    std::optional<AtomicFile> plot;
    if (!command.output.empty()) {
        writer.emplace(command.output, static_cast<int>(settings.mix.format.rate),
                       channelsOf(settings.mix.layout));
    }
    if (wantsPlot) {
        plot.emplace(command.plot);
    }

    const ImpulseResponse response = takeWithProgress(taker, sound, settings.duration);
    const RoomMeasures measures = measureRoom(response.measuredChannels(), response.rate);
    const ResponseReport report{command, sound, response, measures};
    if (plot) {
        const std::string bytes = drawResponsePlot(
            response, measures, {format, command.scene.file.filename().string(), report.heading()});
        plot->write({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
    }

    requireNoInterrupt();
    if (writer) {
        writeResponse(response, *writer);
        WrittenSound{response.duration(), response.ending, response.peak()}.report(command.output);
        if (response.peak() > 1 && lowerCase(command.output.extension().string()) != ".wav") {
            warnings.diagnostics().warn(
                {},
                "the response passes full scale, and may be clipped; a .wav file holds it whole");
        }
    }
    if (plot) {
        plot->commit();
        note("wrote " + command.plot.string());
    }
    report.print(warnings.diagnostics());
}

} // namespace scenesound::core::app
