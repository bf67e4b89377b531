#pragma once

#include "renderer/flow/workspace.h"
#include "scenegraph/prefetch.h"

namespace scenesound::core {

/// The last stage of a voice: it gives each block its gain and its direction, by panning it into
/// the sink or by sending it through ears of its own. Made on the scene thread; used on an audio
/// thread.
class Placement {
public:
    /// The spatializer must outlive it.
    Placement(const Spatializer& spatializer, const ChannelRole& role, float firstGain);

    /// Goes there over the next blocks, or at once if this is the first call.
    void aim(float gain, const Bearing& bearing, const VoiceWorkspace& workspace) noexcept;

    /// Has the next `aim` be as the first.
    void forgetAim() noexcept { isAimed_ = false; }

    /// Aims anew at the same place, for a head that has turned.
    void followHead(const VoiceWorkspace& workspace) noexcept;

    /// Takes the block in the sink's `nextBuffer()`.
    void render(const AudioBlock& block, VoiceWorkspace& workspace, Bus& bus) noexcept;

    /// In place of `render`, for a block in which the voice is silent.
    void rest(VoiceWorkspace& workspace, Bus& bus) noexcept;

    [[nodiscard]] const ChannelRole& role() const { return role_; }
    [[nodiscard]] const Bearing& bearing() const { return bearing_; } ///< From the body.
    [[nodiscard]] bool isRinging() const { return ears_ && ears_->isRinging(); }

    void prefetchGains() const noexcept { prefetch(gainPairs_.data(), gainPairs_.size()); }

    // For the ranking of voices on headphones.

    [[nodiscard]] bool hasEars() const { return ears_ != nullptr; }
    [[nodiscard]] bool usesEars() const { return usesEars_; }
    [[nodiscard]] float loudness() const { return std::abs(gain_); }

    /// A voice that is sounding changes over gradually.
    void setUsesEars(bool usesEars) noexcept { usesEars_ = usesEars; }

private:
    // Each has one for each of the panner's channels, and then the gain before panning.
    [[nodiscard]] std::span<float> gains() noexcept;
    [[nodiscard]] std::span<float> targetGains() noexcept;

    /// The bearing is from the head.
    void aimAt(const Bearing& bearing, std::size_t rampBlocks) noexcept;

    void advanceGains() noexcept;
    void feedEars(std::span<const float> samples, Ears::Gain before, Ears::Gain after,
                  VoiceWorkspace& workspace, Bus& bus) noexcept;

    const Panner& panner_;
    std::size_t firstChannel_;
    ChannelRole role_;
    AlignedBuffer gainPairs_;
    std::size_t rampBlocksLeft_ = 0;
    float gain_;
    Bearing bearing_;
    bool isAimed_ = false;

    std::unique_ptr<Ears> ears_;
    bool usesEars_;
    bool isSounding_ = false;
    float earShare_ = 0;
};

} // namespace scenesound::core
