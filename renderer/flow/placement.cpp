#include "renderer/flow/placement.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {
namespace {

/// In seconds: how long a voice takes from the bed to its own ears, or back.
constexpr double changeOverDuration = 0.05;

/// In the bass the ears and the bed are in phase, and their shares add up to 1. In the treble they
/// are not, so there their powers do.
Ears::Gain earGainAt(float share, float gain)
{
    return {share * gain, (std::sqrt(share * (2 - share)) - share) * gain};
}

} // namespace

Placement::Placement(const Spatializer& spatializer, const ChannelRole& role, float firstGain)
    : panner_(*spatializer.sectionFor(role).panner),
      firstChannel_(spatializer.sectionFor(role).firstChannel), role_(spatializer.adopt(role)),
      gainPairs_(2 * (panner_.width() + 1)), gain_(firstGain),
      usesEars_(spatializer.reachesEars(role) && !spatializer.mostFilteredVoices)
{
    if (spatializer.reachesEars(role)) {
        ears_ = std::make_unique<Ears>(*spatializer.head, spatializer.firstEarChannel);
    }
}

void Placement::aim(float gain, const Bearing& bearing, const VoiceWorkspace& workspace) noexcept
{
    gain_ = gain;
    bearing_ = bearing;
    if (workspace.head.isTurned) {
        followHead(workspace);
    } else {
        aimAt(bearing, workspace.rampBlocks);
    }
}

void Placement::followHead(const VoiceWorkspace& workspace) noexcept
{
    aimAt(workspace.head.applyTo(bearing_), workspace.rampBlocks);
}

void Placement::aimAt(const Bearing& bearing, std::size_t rampBlocks) noexcept
{
    const std::span<float> targets = targetGains();
    panner_.pan(bearing, role_, targets.first(panner_.width()));
    targets.back() = 1;
    for (float& target : targets) {
        target *= gain_;
    }

    // The shaper fades a new voice in, so its gain need not.
    if (!std::exchange(isAimed_, true)) {
        std::ranges::copy(targets, gains().begin());
    }
    rampBlocksLeft_ = rampBlocks;

    if (ears_) {
        ears_->aim(bearing.heading(role_), rampBlocks);
    }
}

void Placement::render(const AudioBlock& block, VoiceWorkspace& workspace, Bus& bus) noexcept
{
    const std::size_t width = panner_.width();
    const std::span<float> before = std::span(workspace.gainsBefore).first(width + 1);
    std::ranges::copy(gains(), before.begin());
    advanceGains();

    GainRamps panned{firstChannel_, before.first(width), gains().first(width)};
    if (ears_) {
        const float wanted = usesEars_ ? 1 : 0;
        const float shareBefore = std::exchange(isSounding_, true) ? earShare_ : wanted;
        const auto step = static_cast<float>(workspace.format.duration() / changeOverDuration);
        earShare_ = std::clamp(wanted, shareBefore - step, shareBefore + step);

        if (shareBefore > 0 || earShare_ > 0 || isRinging()) {
            feedEars(block.samples, earGainAt(shareBefore, before.back()),
                     earGainAt(earShare_, gains().back()), workspace, bus);
        }
        panned.scaleBefore = 1 - shareBefore;
        panned.scaleAfter = 1 - earShare_;
    }
    workspace.sink.add(block, panned, bus);
}

void Placement::feedEars(std::span<const float> samples, Ears::Gain before, Ears::Gain after,
                         VoiceWorkspace& workspace, Bus& bus) noexcept
{
    if (workspace.stems != nullptr) {
        workspace.stems->takeVoice(*this,
                                   ears_->weigh(samples, before, after, *workspace.earScratch));
    } else {
        ears_->render(samples, before, after, *workspace.earScratch, bus);
    }
}

void Placement::rest(VoiceWorkspace& workspace, Bus& bus) noexcept
{
    advanceGains();
    if (isRinging()) {
        const std::span<float> silence = workspace.sink.nextBuffer();
        std::ranges::fill(silence, 0.0F);
        ears_->render(silence, {}, {}, *workspace.earScratch, bus);
    }
}

std::span<float> Placement::gains() noexcept
{
    return std::span(gainPairs_).first(gainPairs_.size() / 2);
}

std::span<float> Placement::targetGains() noexcept
{
    return std::span(gainPairs_).last(gainPairs_.size() / 2);
}

void Placement::advanceGains() noexcept
{
    if (rampBlocksLeft_ == 0) {
        return;
    }
    const float remaining = 1 - 1 / static_cast<float>(rampBlocksLeft_--);
    const std::span<float> present = gains();
    const std::span<const float> targets = targetGains();
    for (std::size_t channel = 0; channel < present.size(); ++channel) {
        present[channel] = targets[channel] + remaining * (present[channel] - targets[channel]);
    }
}

} // namespace scenesound::core
