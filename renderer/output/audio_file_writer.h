#pragma once

#include "renderer/layout/output_layout.h"

#include <filesystem>
#include <memory>
#include <span>

namespace scenesound::core {

/// Encodes sound into a file, in the format that its extension names. WAVE holds 32-bit floats.
/// The same samples always give the same bytes. Every failure is an Error.
class AudioFileWriter {
public:
    AudioFileWriter(const std::filesystem::path& path, int rate, const OutputChannels& channels);
    AudioFileWriter(const AudioFileWriter&) = delete;
    AudioFileWriter& operator=(const AudioFileWriter&) = delete;
    ~AudioFileWriter();

    void write(std::span<const float> interleaved);

    /// Only this makes the file appear.
    void finish();

private:
    class Encoder;

    std::unique_ptr<Encoder> encoder_;
};

} // namespace scenesound::core
