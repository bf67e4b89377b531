#pragma once

#include "apps/viewer/notices.h"
#include "renderer/output/audio_file_writer.h"

#include <optional>

namespace scenesound::core::view {

/// Writes what is heard to a file, and tells the user how that goes.
class Recorder {
public:
    explicit Recorder(Notices& notices) : notices_(notices) {}
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;
    ~Recorder() { stop(); }

    /// Throws an Error if the file cannot be written.
    void start(const std::filesystem::path& file, int rate, const OutputChannels& channels);

    /// Sound of another number of channels ends the recording.
    void write(std::span<const float> interleaved, std::size_t channels);

    void stop();

    [[nodiscard]] bool isRecording() const { return writer_.has_value(); }

    /// In seconds.
    [[nodiscard]] double duration() const { return static_cast<double>(frames_) / rate_; }

private:
    Notices& notices_;
    std::optional<AudioFileWriter> writer_;
    std::filesystem::path file_;
    std::size_t channels_ = 0;
    int rate_ = 1;
    std::size_t frames_ = 0;
};

/// Such as "village-2.wav" in the working directory, or else at home: a file that is not there yet.
std::filesystem::path freeFileFor(const std::filesystem::path& scene, std::string_view extension);

} // namespace scenesound::core::view
