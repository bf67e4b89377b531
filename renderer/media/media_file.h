#pragma once

#include "renderer/media/ffmpeg.h"
#include "scenegraph/url.h"

#include <istream>

namespace scenesound::core {

/// The first `count` bytes, or all if there are fewer. Throws an Error with the bare cause.
std::string readStart(const Resource& resource, std::size_t count);

/// A media container, opened so that it can reach nothing but its own bytes: FFmpeg is given no
/// protocol, and only formats that are whole in one file. The content tells the format.
class MediaFile {
public:
    enum class Stills : std::uint8_t { Refused, Accepted };

    /// Throws an Error with the bare cause.
    explicit MediaFile(const Resource& resource, Stills stills = Stills::Refused);

    [[nodiscard]] AVFormatContext& format() const { return *format_; }

    /// In seconds, or 0 if there is no moving picture.
    [[nodiscard]] double videoDuration() const;

private:
    [[nodiscard]] double countDuration(const AVStream& video) const;

    std::unique_ptr<std::istream> bytes_;
    ffmpeg::Owner<AVIOContext> stream_;
    ffmpeg::Owner<AVFormatContext> format_;
};

} // namespace scenesound::core
