#include "renderer/planning/acoustic_planner.h"

namespace scenesound::core {
namespace {

Propagation narrowedTo(Vantage::Shapes hearing, Propagation propagation, Diagnostics& diagnostics)
{
    if (hearing != Vantage::Shapes::InFull) {
        diagnostics.warn({}, "this back end has no reflections or reverberation, and shapes in the "
                             "way lower all frequencies alike; the native one has all of these");
        propagation.hasReflections = false;
        propagation.hasReverberation = false;
    }
    return propagation;
}

} // namespace

AcousticPlanner::AcousticPlanner(Scene& scene, const MixSettings& settings, Vantage::Shapes hearing,
                                 const Affine& viewer)
    : acoustics_(scene, narrowedTo(hearing, settings.propagation, scene.diagnostics()), viewer),
      filters_(settings.format.rate), pace_(filters_, settings.format.duration()),
      plansPaths_(hearing == Vantage::Shapes::InFull)
{
}

void AcousticPlanner::beginBlock(const PlannedBlock& block)
{
    acoustics_.beginBlock(block.end, block.listener.atEnd.position, block.listener.jumps);
    planned_ = block.end;
}

void AcousticPlanner::finishBlock(PlannedBlock& block)
{
    const Survey* survey = acoustics_.survey();
    if (survey == nullptr || !plansPaths_ || !block.settings.propagation.hasReverberation) {
        return;
    }

    const Enclosure& enclosure = survey->enclosure();
    if (!shares_) {
        shares_ = enclosure.shares();
    }

    ReverberationState& state = block.plan.reverberation.emplace();
    state.tuning = enclosure.decay();
    for (std::size_t index = 0; index < Reverberator::outputCount; ++index) {
        float& share = shares_->at(index);
        share += glide() / 4 * (enclosure.shares().at(index) - share);
        state.gains.at(index) = std::sqrt(share);
        state.directions.at(index) =
            (block.listener.toLocal * Enclosure::directions()[index]).cast<float>();
    }
}

AcousticSetup AcousticPlanner::setupOfNewVoice() const
{
    constexpr std::size_t mostLongLines = 256;
    constexpr double shortLag = 0.15;
    return {pace_, acoustics_.tickets().size() <= mostLongLines ? longestLag : shortLag};
}

void AcousticPlanner::noteSound(const PlannedBlock& block, double lag, bool reverberates)
{
    constexpr double filterRinging = 0.03;
    const double reverberation =
        reverberates ? acoustics_.survey()->enclosure().decay().ringingTime() : 0;
    quietFrom_ = std::max(quietFrom_, block.end + filterRinging + std::max(lag, reverberation));
}

} // namespace scenesound::core
