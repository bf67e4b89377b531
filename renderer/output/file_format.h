#pragma once

#include "renderer/layout/output_layout.h"
#include "renderer/media/ffmpeg.h"

namespace scenesound::core {

/// How sound goes into a file of some name. Every failure is an Error that says what would do.
class FileFormat {
public:
    /// Throws unless the format holds these channels at this rate, and can tell what they are.
    FileFormat(const std::filesystem::path& path, int rate, OutputChannels channels);

    [[nodiscard]] const AVOutputFormat& container() const { return container_; }

    void addTags(AVFormatContext& container) const;

    /// `failure` starts the text of an Error.
    [[nodiscard]] ffmpeg::Owner<AVCodecContext> openCodec(std::string_view failure) const;

private:
    void checkChannels() const;

    const AVOutputFormat& container_;
    const AVCodec& codec_;
    int rate_;
    OutputChannels channels_;
};

} // namespace scenesound::core
