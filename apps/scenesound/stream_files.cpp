#include "apps/scenesound/stream_files.h"

#include "apps/scenesound/console.h"

namespace scenesound::core::app {

StreamPaths parseStreamPaths(const std::string& option, const std::vector<std::string>& arguments)
{
    StreamPaths paths;
    for (const std::string& argument : arguments) {
        const std::size_t sign = argument.find('=');
        if (sign == 0 || sign == std::string::npos || sign + 1 == argument.size()) {
            throw ArgumentError(option + " takes NAME=FILE, and not " + inQuotes(argument));
        }
        if (!paths.emplace(argument.substr(0, sign), argument.substr(sign + 1)).second) {
            throw ArgumentError(option + " names " + inQuotes(argument.substr(0, sign)) + " twice");
        }
    }
    return paths;
}

StreamFiles::StreamFiles(const StreamPaths& paths, EngineSettings& settings) : paths_(paths)
{
    const OutputChannels stereo = channelsOf(StereoOutput());
    for (const auto& [identifier, path] : paths) {
        AudioFileWriter& writer =
            writers_.emplace_back(path, static_cast<int>(settings.mix.format.rate), stereo);
        settings.world.sound.outputStreams.push_back(
            {identifier, stereo.size(),
             [&writer](std::span<const float> interleaved) { writer.write(interleaved); }});
    }
}

void StreamFiles::finish()
{
    auto writer = writers_.begin();
    for (const auto& [identifier, path] : paths_) {
        (writer++)->finish();
        note("wrote the stream " + inQuotes(identifier) + " to " + path.string());
    }
}

} // namespace scenesound::core::app
