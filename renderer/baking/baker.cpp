#include "renderer/baking/baker.h"

#include "nodes/sound/generated_sources.h"
#include "renderer/dsp/denormals.h"
#include "renderer/native/native_renderer.h"

namespace scenesound::core {
namespace {

/// More make a still voice's filters serve for longer, and fewer keep the sums in the cache.
constexpr std::size_t segmentsInBatch = 16;

std::size_t batchFramesFor(const HeadSpectra& head, std::size_t blockFrames)
{
    return std::max<std::size_t>(segmentsInBatch * head.transformLength() / 2 / blockFrames, 1) *
           blockFrames;
}

} // namespace

Baker::Baker(const std::filesystem::path& scene, const EngineSettings& settings,
             const BakeSettings& bake, const std::filesystem::path& output,
             Diagnostics& diagnostics)
    : recorder_(settings.mix.format.frames), engine_(scene, recording(settings), diagnostics),
      firstFrame_(std::llround(bake.loopStart * SssHeader::rate)),
      writer_(output, {bake.grid.orientations()},
              static_cast<std::uint64_t>(engine_.lengthInFrames().value() - firstFrame_)),
      head_(*spatializer_), batchFrames_(batchFramesFor(head_, settings.mix.format.frames)),
      cutter_(settings.mix.format.frames, head_.transformLength()),
      mixing_(writer_.header().orientations.size(), std::vector<std::int16_t>(2 * batchFrames_)),
      mixed_(mixing_),
      crew_(settings.mix.threads - 1, "scenesound-bake",
            [this](std::size_t part, std::size_t member) { mixOrientation(part, member); })
{
    const FieldRotator rotator;
    const LoopSeam seam(2, SssHeader::rate, firstFrame_,
                        static_cast<std::int64_t>(writer_.framesLeft()));
    for (const BakedOrientation& orientation : writer_.header().orientations) {
        HeadTurn turn;
        turn.moveTo(orientation.rotation().cast<float>());
        mixes_.emplace_back(head_, HeadSpectra::Pose{turn, rotator.mixingFor(turn.toHead)},
                            settings.mix.hasLimiter, seam);
    }
    while (scratches_.size() < settings.mix.threads) {
        scratches_.emplace_back(head_);
    }
    framesToSkip_ = mixes_.front().latency() + static_cast<std::size_t>(firstFrame_);
}

Baker::~Baker()
{
    crew_.finish();
}

EngineSettings Baker::recording(EngineSettings settings)
{
    settings.mix.threads = 1;
    settings.mix.hasLimiter = false;
    settings.backEnd = [this](const MixSettings& mix) {
        auto renderer = std::make_unique<NativeRenderer>(mix, &recorder_);
        spatializer_ = &renderer->spatializer();
        return renderer;
    };
    return settings;
}

bool Baker::advance()
{
    std::vector<Grain> next = recordBatch();
    crew_.finish();
    std::swap(mixing_, mixed_);

    const bool hasMixed = isMixing_;
    const std::size_t skipped = hasMixed ? std::min(framesToSkip_, batchFrames_) : 0;
    isMixing_ = !hasMixed || writer_.framesLeft() > batchFrames_ - skipped;
    if (isMixing_) {
        grains_ = std::move(next);
        crew_.begin(mixes_.size());
    }

    if (hasMixed) {
        writer_.write(mixed_, skipped);
        framesToSkip_ -= skipped;
    }
    return isMixing_;
}

/// The engine's own output is silent. After its end, the stems are too.
std::vector<Grain> Baker::recordBatch()
{
    Mixer& mixer = engine_.mixer();
    std::vector<float> output(mixer.samplesPerBlock());
    const std::int64_t end =
        *engine_.lengthInFrames() + static_cast<std::int64_t>(mixes_.front().latency());

    while (recorder_.frames() < batchFrames_ &&
           mixer.renderedBlocks() * static_cast<std::int64_t>(mixer.format().frames) < end) {
        engine_.planAhead(mixer.renderedBlocks() + 1);
        mixer.render(output);
    }
    warnOfPickups();
    return cutter_.cut(recorder_.handOver());
}

/// An audio graph runs once, and so cannot hear its Sounds anew for each orientation.
void Baker::warnOfPickups()
{
    for (const GraphNode* node : engine_.world().tree().graph().nodes()) {
        const auto* microphone = dynamic_cast<const ListenerPointSource*>(node->node);
        if (node->does<Submixing>() || (microphone != nullptr && !microphone->pose())) {
            node->node->warn("the Sounds that " + node->node->label() +
                             " takes in are baked for an unturned head, and will turn with it; "
                             "processors within a Sound, not above it, avoid that");
        }
    }
}

void Baker::mixOrientation(std::size_t orientation, std::size_t member) noexcept
{
    const ScopedFlushToZero flushToZero;
    mixes_[orientation].mix(grains_, scratches_[member], mixing_[orientation]);
}

float Baker::peak() const
{
    return std::ranges::max_element(mixes_, {}, &OrientationMix::peak)->peak();
}

double Baker::deepestLimiting() const
{
    return std::ranges::min_element(mixes_, {}, &OrientationMix::deepestLimiting)
        ->deepestLimiting();
}

} // namespace scenesound::core
