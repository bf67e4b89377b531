#pragma once

#include "renderer/engine/engine_settings.h"
#include "renderer/output/audio_file_writer.h"

#include <deque>
#include <map>

namespace scenesound::core::app {

/// Files by the identifiers of the streams that they stand for.
using StreamPaths = std::map<std::string, std::filesystem::path>;

/// From arguments of the form NAME=FILE. Throws an ArgumentError.
StreamPaths parseStreamPaths(const std::string& option, const std::vector<std::string>& arguments);

/// The stereo files that a scene's streams are written to.
class StreamFiles {
public:
    /// Connects them to the settings, whose rate must be final. It must outlive their engine.
    StreamFiles(const StreamPaths& paths, EngineSettings& settings);

    /// Only this makes the files appear.
    void finish();

private:
    StreamPaths paths_;
    std::deque<AudioFileWriter> writers_;
};

} // namespace scenesound::core::app
