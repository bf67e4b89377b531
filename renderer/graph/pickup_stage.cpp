#include "renderer/graph/pickup_stage.h"

namespace scenesound::core {

namespace {

/// A pickup plays before the outlets that it may hear, and its resamplers read ahead.
constexpr double leastPickupFrames = 1.5 * quantumFrames;

MixSettings forPickup(MixSettings settings, const Operation& operation)
{
    settings.format.frames = quantumFrames;
    settings.hasLimiter = false;
    settings.threads = 1;
    settings.stages.clear();
    settings.tracker = nullptr;
    settings.playlist = nullptr;
    settings.clock = nullptr;
    settings.propagation.hasReverberation = false;

    if (const auto* listening = std::get_if<Listening>(&operation)) {
        Propagation& propagation = settings.propagation;
        propagation.hasDoppler =
            listening->hasDoppler && (propagation.hasDoppler || propagation.hasPrescribedDoppler);
        propagation.hasPrescribedDoppler = false;
    }
    return settings;
}

} // namespace

class PickupStage::Gate final : public GatedTake {
public:
    Gate(const Bus& heard, const ChainSetup& setup) : GatedTake(setup), heard_(heard) {}

private:
    void add(const Quantum& /*quantum*/, std::span<const float> gains,
             Bus& output) noexcept override
    {
        for (std::size_t channel = 0; channel < output.width(); ++channel) {
            const std::span<float> sum = output.open(channel);
            for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
                sum[frame] += gains[frame] * heard_.samples(channel)[frame];
            }
        }
    }

    const Bus& heard_;
};

PickupStage::Ear::Ear(const MixSettings& settings, const Spatializer& spatializer)
    : planner(settings, spatializer, {true, leastPickupFrames / settings.format.rate}),
      mixer(settings, spatializer, planner.plans(), nullptr)
{
}

PickupStage::PickupStage(const StageFormat& format, const GraphNode& node, MixSettings settings,
                         std::shared_ptr<const Spatializer> spatializer)
    : SourceStage(format), settings_(forPickup(std::move(settings), node.operation)),
      spatializer_(std::move(spatializer)), isMicrophone_(node.does<Listening>()),
      interleaved_(format.outputs * quantumFrames), heard_(format.outputs, quantumFrames)
{
    do {
        ears_.emplace_back(settings_, *spatializer_);
    } while (ears_.size() < node.ears.size());
}

void PickupStage::record(const GraphNode& node, const SoundTree& tree, const GraphRuns& runs,
                         const Steps& steps)
{
    const bool isRewired = revision_ != tree.graph().revision();
    revision_ = tree.graph().revision();
    changed_.clear();
    std::ranges::copy_if(node.heard, std::back_inserter(changed_), [&](const SoundSource* source) {
        return isRewired || source->isListed || std::ranges::count(runs.unlisted, source) > 0;
    });

    // What it comes to hear has been on its way before.
    Steps own = steps;
    own.isTakeover = isRewired;

    for (std::size_t ear = 0; ear < ears_.size(); ++ear) {
        VoicePlanner& planner = ears_[ear].planner;
        planner.beginStep(tree, isMicrophone_ ? node.ears.at(ear) : tree.listener(), own);
        if (isRewired) {
            planner.keepOnly(node.heard);
        }
        planner.record(changed_, runs);
    }
    plannedQuanta_ = plannedQuanta_.value_or(
        std::llround(std::floor(steps.previous / settings_.format.duration())));
}

void PickupStage::planUpTo(double time)
{
    for (std::int64_t& next = plannedQuanta_.value(); settings_.format.startOf(next + 1) <= time;
         ++next) {
        for (Ear& ear : ears_) {
            if (ear.planner.isRingingOut()) {
                ringsUntil_ = (next + 1) * std::int64_t{quantumFrames};
            }
            ear.planner.planBlock(next);
        }
    }
}

void PickupStage::process(const Quantum& quantum, const Bus& input, Bus& output) noexcept
{
    const std::size_t channels = heard_.width();
    for (std::size_t ear = 0; ear < ears_.size(); ++ear) {
        ears_[ear].mixer.skipTo(quantum.first / std::int64_t{quantumFrames});
        ears_[ear].mixer.render(interleaved_);
        for (std::size_t channel = ear; channel < channels; channel += ears_.size()) {
            const std::span<float> samples = heard_.open(channel);
            for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
                samples[frame] = interleaved_[frame * channels + channel];
            }
        }
    }

    if (isMicrophone_) {
        SourceStage::process(quantum, input, output);
    } else {
        output.add(heard_);
    }
}

std::shared_ptr<Take> PickupStage::makeTake(const Hearing& hearing)
{
    // It opens in the middle of what it hears, unless the world begins with it.
    ChainSetup setup = hearing.chainSetup(0);
    setup.keepsAttack = setup.keepsAttack && setup.opensAt <= 0;
    return std::make_shared<Gate>(heard_, setup);
}

} // namespace scenesound::core
