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
    farRooms_ = {};
}

void AcousticPlanner::finishBlock(PlannedBlock& block)
{
    const Survey* survey = acoustics_.survey();
    if (survey == nullptr || !plansPaths_ || !block.settings.propagation.hasReverberation) {
        return;
    }

    planReverberation(Room::Near, survey->enclosure().decay(), survey->enclosure().shares(), block);

    // Without any, the last one rings out as it was.
    if (farRooms_.weight > 0) {
        for (float& share : farRooms_.shares) {
            share /= farRooms_.weight;
        }
        lastFarRooms_ = {
            {farRooms_.decay.times / farRooms_.weight, farRooms_.decay.onset / farRooms_.weight},
            farRooms_.shares};
    }
    if (lastFarRooms_) {
        planReverberation(Room::Far, lastFarRooms_->decay, lastFarRooms_->shares, block);
    }
}

void AcousticPlanner::planReverberation(Room room, const Reverberator::Tuning& decay,
                                        const Enclosure::Shares& shares, PlannedBlock& block)
{
    std::optional<Enclosure::Shares>& smoothed = shares_.at(static_cast<std::size_t>(room));
    if (!smoothed) {
        smoothed = shares;
    }

    ReverberationState& state = block.plan.reverberations.emplace_back();
    state.tuning = decay;
    for (std::size_t index = 0; index < Reverberator::outputCount; ++index) {
        float& share = smoothed->at(index);
        share += glide() / 4 * (shares.at(index) - share);
        state.gains.at(index) = std::sqrt(std::max(share, 1e-12F));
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

void AcousticPlanner::noteSound(const TracedSource& source, double intensity, double lag)
{
    double ringing = 0;
    if (source.reverberant().maxCoeff() > 0) {
        ringing = acoustics_.survey()->enclosure().decay().ringingTime();
    }

    const float weight = static_cast<float>(intensity) * source.farReverberant().square().mean();
    if (const std::optional<FarRoom>& room = source.farRoom(); room && weight > 1e-20F) {
        farRooms_.decay.times += weight * room->decay().times;
        farRooms_.decay.onset += weight * room->decay().onset;
        for (std::size_t index = 0; index < Reverberator::outputCount; ++index) {
            farRooms_.shares.at(index) += weight * room->shares().at(index);
        }
        farRooms_.weight += weight;
        ringing = std::max(ringing, room->decay().ringingTime());
    }

    constexpr double filterRinging = 0.03;
    quietFrom_ = std::max(quietFrom_, planned_ + filterRinging + lag + ringing);
}

} // namespace scenesound::core
