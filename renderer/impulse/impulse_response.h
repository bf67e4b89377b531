#pragma once

#include "renderer/engine/end_finder.h"
#include "renderer/engine/engine_settings.h"
#include "renderer/impulse/sound_choice.h"

namespace scenesound::core {

/// What the listener hears of a click of height 1 that leaves a Sound at time 0.
struct ImpulseResponse {
    /// In seconds. All of it is held in memory.
    static constexpr double longest = 120;

    /// Those whose energies make up the sound at the listener: all, but of a sound field only W.
    [[nodiscard]] std::span<const std::vector<float>> measuredChannels() const
    {
        return std::span(channels).first(isAmbisonic ? 1 : channels.size());
    }

    [[nodiscard]] std::size_t frames() const { return channels.front().size(); }
    [[nodiscard]] double duration() const { return static_cast<double>(frames()) / rate; }
    [[nodiscard]] float peak() const;

    PlanarSamples channels;
    double rate = 0;
    bool isAmbisonic = false;
    Ending ending = Ending::Duration;
};

/// Takes the response of a world as it is at some moment. A fresh back end hears the click, so the
/// samples are those that an Engine gives for a scene that is loaded in that state.
class ResponseTaker {
public:
    /// Loads the scene. The limiter and the limit on voices are off. Throws as a World does, and an
    /// ArgumentError if the duration is too long.
    ResponseTaker(const std::filesystem::path& file, const EngineSettings& settings,
                  Diagnostics& diagnostics);

    /// For the caller to bring to the moment, by which the settings' events must have been sent.
    [[nodiscard]] World& world() { return world_; }

    /// Stops the world, and so can be called only once. `onProgress` is told the seconds that are
    /// done. A silent response gets a warning that says why.
    ImpulseResponse take(const SoundChoice& sound, const std::function<void(double)>& onProgress);

private:
    [[nodiscard]] const SoundSource& sourceOf(const SoundChoice& sound) const;
    [[nodiscard]] double elapsed() const;
    [[nodiscard]] std::string explainSilenceOf(const SoundSource& source) const;

    /// Until no velocity is left of the motion before the standstill.
    void settle();

    ImpulseResponse record(const std::function<void(double)>& onProgress);

    EngineSettings settings_;
    std::unique_ptr<BackEnd> backEnd_; ///< It outlives the world.
    World world_;
};

} // namespace scenesound::core
