#pragma once

#include "picture.h"

#include <filesystem>
#include <memory>
#include <span>

namespace raytracer {

/// Encodes pictures and stereo sound into an MP4 file, which appears whole or not at all. Both
/// start at time 0. Failures are exceptions.
class MovieWriter {
public:
    /// The width and the height must be even.
    MovieWriter(std::filesystem::path file, int width, int height, int framesPerSecond,
                int soundRate);
    MovieWriter(const MovieWriter&) = delete;
    MovieWriter& operator=(const MovieWriter&) = delete;
    ~MovieWriter();

    void addPicture(const Picture& picture);
    void addSound(std::span<const float> interleaved);
    void finish();

private:
    class Encoder;

    std::filesystem::path file_;
    std::filesystem::path unfinishedFile_;
    std::unique_ptr<Encoder> encoder_;
};

} // namespace raytracer
