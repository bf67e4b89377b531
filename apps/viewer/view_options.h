#pragma once

#include "apps/viewer/notices.h"
#include "apps/viewer/overlay_choice.h"
#include "renderer/engine/engine_settings.h"

namespace scenesound::core::view {

/// What the viewer is started with.
struct ViewOptions {
    /// Without one the world is empty.
    std::optional<std::filesystem::path> file;

    /// Its fixed listener is only where the camera starts.
    EngineSettings engine;

    std::string layoutName = "stereo";
    bool isStrict = false; ///< Warnings about the first file are errors.

    std::string device;
    std::optional<int> rate;
    double latency = 0.08; ///< In seconds.
    std::optional<std::filesystem::path> recording;

    /// Of the window, or of the screenshot. Without one it is 1280 by 720, times the scale.
    std::optional<std::array<int, 2>> size;

    /// Of text and lines. Without one, the desktop's.
    std::optional<float> scale;

    OverlayChoice overlays;
    bool fitsWorld = false;

    /// In seconds: the window closes by itself after so long.
    std::optional<double> duration;

    Notices::Echo echo = [](const Message& /*message*/, std::string_view /*severity*/) {};

    /// Runs what may open a sound device, so that a program can keep the drivers quiet meanwhile.
    std::function<void(const std::function<void()>&)> quietly = [](const auto& action) {
        action();
    };
};

} // namespace scenesound::core::view
