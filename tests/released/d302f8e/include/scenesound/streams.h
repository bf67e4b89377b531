#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>

namespace scenesound {

// A scene's `streamIdentifier` can name only what the host has connected by one of these. Their
// functions are called on the scene thread and must not call the engine. Samples
// are interleaved, and frame n belongs to the time n / rate after the load.

/// Sound for the StreamAudioSources that name it.
struct InputStream {
    std::string identifier;
    int rate = 48000;
    std::size_t channels = 1;

    /// Gives the next frames, a tenth of a second before their time. They come as silence.
    std::function<void(std::span<float> interleaved)> read;
};

/// The sum of the StreamAudioDestinations that name it, at the engine's rate.
struct OutputStream {
    std::string identifier;
    std::size_t channels = 2;

    /// Takes the next frames, once they have been mixed.
    std::function<void(std::span<const float> interleaved)> write;
};

} // namespace scenesound
