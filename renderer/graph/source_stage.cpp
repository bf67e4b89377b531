#include "renderer/graph/source_stage.h"

#include <array>
#include <deque>

namespace scenesound::core {

namespace {

class ClipTake final : public Take {
public:
    ClipTake(const Hearing& hearing, const StageFormat& format)
    {
        for (std::size_t channel = 0; channel < format.outputs; ++channel) {
            chains_.emplace_back(hearing.chainSetup(channel), std::max(hearing.opensAt(), 0.0),
                                 BlockFormat{format.rate, quantumFrames});
        }
    }

    void changeClock(const MediaClock& clock) noexcept override
    {
        for (StageChain& chain : chains_) {
            chain.changeClock(clock);
        }
    }

private:
    void endAsPlanned(const VoiceEnding& ending) noexcept override
    {
        for (StageChain& chain : chains_) {
            chain.end(ending);
        }
    }

    bool play(const Quantum& quantum, Bus& output) noexcept override
    {
        for (std::size_t channel = 0; channel < chains_.size(); ++channel) {
            if (const auto block =
                    chains_[channel].emit(quantum.span, quantum.scratch, quantum.buffer)) {
                const std::span<float> sum = output.open(channel);
                std::ranges::transform(sum, block->samples, sum.begin(), std::plus());
            }
        }
        return !chains_.front().hasClosed();
    }

    std::deque<StageChain> chains_;
};

} // namespace

std::shared_ptr<Take> SourceStage::prepareTake(const Hearing& hearing)
{
    std::erase_if(takes_, [](const auto& take) { return take->isDone(); });
    return takes_.emplace_back(makeTake(hearing));
}

void SourceStage::begin(Take& take) noexcept
{
    take.next_ = std::exchange(firstTake_, &take);
}

void SourceStage::process(const Quantum& quantum, const Bus& /*input*/, Bus& output) noexcept
{
    for (Take** link = &firstTake_; *link != nullptr;) {
        Take& take = **link;
        if (take.play(quantum, output) && quantum.span.end < take.runsOutAt_) {
            link = &take.next_;
        } else {
            *link = take.next_;
            take.isDone_ = true;
        }
    }
}

std::shared_ptr<Take> ClipStage::makeTake(const Hearing& hearing)
{
    return std::make_shared<ClipTake>(hearing, format());
}

GatedTake::GatedTake(const ChainSetup& setup)
    : opensAt_(setup.opensAt), shaper_(setup.opensAt, setup.keepsAttack)
{
}

bool GatedTake::play(const Quantum& quantum, Bus& output) noexcept
{
    if (shaper_.advance(quantum.span) && quantum.span.end > opensAt_) {
        const double firstFrame = (opensAt_ - quantum.span.start) * quantumFrames /
                                  (quantum.span.end - quantum.span.start);
        std::array<float, quantumFrames> gains{};
        for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
            gains.at(frame) = static_cast<double>(frame) > firstFrame - 1e-3 ? 1 : 0;
        }
        add(quantum, shaper_.shape(gains, 0).samples, output);
    }
    return !shaper_.hasClosed();
}

} // namespace scenesound::core
