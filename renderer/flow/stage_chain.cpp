#include "renderer/flow/stage_chain.h"

#include <cmath>

namespace scenesound::core {

StageChain::StageChain(ChainSetup setup, double firstEmissionTime, const BlockFormat& format)
    : clipRate_(setup.clip->rate()),
      demultiplexer_(std::move(setup.clip), setup.channel, setup.direction,
                     std::llround(setup.clock.frameAt(std::max(firstEmissionTime, setup.opensAt)))),
      delay_(setup.clock), shaper_(setup.opensAt, setup.keepsAttack)
{
    if (setup.air != nullptr) {
        air_ = std::make_unique<AirPath>(*setup.air);
    }
    if (!setup.stages.empty()) {
        insertedStages_ = std::make_unique<InsertedStages>(
            demultiplexer_, std::move(setup.stages), clipRate_, DelayScratch::longestRead(format));
    }
}

void StageChain::end(const VoiceEnding& ending) noexcept
{
    shaper_.closeBy(ending.closedAt);
    demultiplexer_.setEnd(ending.endFrame);
}

std::optional<AudioBlock> StageChain::emit(const EmissionSpan& span, DelayScratch& scratch,
                                           std::span<float> buffer) noexcept
{
    if (!shaper_.advance(span)) {
        delay_.skip();
        return std::nullopt;
    }

    ChannelStream& input =
        insertedStages_ ? static_cast<ChannelStream&>(*insertedStages_) : demultiplexer_;
    const double mediaTime = delay_.clock().frameAt(span.start) / clipRate_;
    delay_.read(span, input, scratch, buffer);
    if (air_) {
        air_->absorb(buffer, scratch.air);
    }
    return shaper_.shape(buffer, mediaTime);
}

std::vector<std::unique_ptr<Stage>> makeStages(std::span<const StageFactory> factories,
                                               const StageContext& context)
{
    std::vector<std::unique_ptr<Stage>> stages;
    for (const StageFactory& makeStage : factories) {
        if (auto stage = makeStage(context)) {
            stages.push_back(std::move(stage));
        }
    }
    return stages;
}

} // namespace scenesound::core
