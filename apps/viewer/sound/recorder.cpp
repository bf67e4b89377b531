#include "apps/viewer/sound/recorder.h"

#include "scenegraph/diagnostics.h"

#include <unistd.h>

namespace scenesound::core::view {

void Recorder::start(const std::filesystem::path& file, int rate, const OutputChannels& channels)
{
    stop();
    writer_.emplace(file, rate, channels);
    file_ = file;
    channels_ = channels.size();
    rate_ = rate;
    frames_ = 0;
    notices_.tell("Recording to " + file_.string());
}

void Recorder::write(std::span<const float> interleaved, std::size_t channels)
{
    if (!writer_ || channels == 0) {
        return;
    }
    if (channels != channels_) {
        stop();
        notices_.fail("the recording " + file_.string() +
                      " ends here, since the new layout has another number of channels");
        return;
    }
    try {
        writer_->write(interleaved);
        frames_ += interleaved.size() / channels;
    } catch (const Error& error) {
        notices_.fail(error.what());
        stop();
    }
}

void Recorder::stop()
{
    if (!writer_) {
        return;
    }
    try {
        writer_->finish();
        notices_.tell("Saved the recording as " + file_.string());
    } catch (const Error& error) {
        notices_.fail(error.what());
    }
    writer_.reset();
}

std::filesystem::path freeFileFor(const std::filesystem::path& scene, std::string_view extension)
{
    std::error_code ignored;
    const char* home = std::getenv("HOME");
    const std::filesystem::path directory =
        access(".", W_OK) == 0 || home == nullptr ? std::filesystem::current_path(ignored) : home;
    const std::string stem = scene.empty() ? "scenesound" : scene.stem().string();

    for (int number = 1;; ++number) {
        std::filesystem::path file =
            directory / (stem + "-" + std::to_string(number)).append(extension);
        if (!exists(file, ignored)) {
            return file;
        }
    }
}

} // namespace scenesound::core::view
