#include "renderer/extensions/foreign_renderer.h"

namespace scenesound::core {

ForeignRenderer::ForeignRenderer(const MixSettings& settings,
                                 std::unique_ptr<scenesound::SoundRenderer> renderer)
    : BackEnd(settings), view_(this->settings()), renderer_(std::move(renderer)),
      player_(settings, blocks_)
{
}

void ForeignRenderer::initialize(const SoundTree& tree)
{
    BackEnd::initialize(tree);
    if (hearsShapes(settings().propagation)) {
        tree.scene().diagnostics().warn(
            {}, "a plug-in's back end has no occlusion, reflections or reverberation");
    }

    const BlockFormat& format = settings().format;
    renderer_->initialize(view_, {format.rate, format.frames, player_.channels().purposes});
    isInitialized_ = true;
}

bool ForeignRenderer::hasSoundOnItsWay() const
{
    return view_.isRingingOut(settings().format.startOf(plannedBlocks()));
}

void ForeignRenderer::recordStep()
{
    view_.record(tree(), graph().runs(), steps());
    renderer_->processUpdate();
}

void ForeignRenderer::planBlock(std::int64_t block)
{
    graph().player().playFor((block + 1) * static_cast<std::int64_t>(settings().format.frames));

    Block& next = blocks_.prepare();
    next.number = block;
    next.samples.assign(player_.samplesPerBlock(), 0);
    renderer_->render(settings().format.startOf(block), next.samples);

    // One such sample would stay in the limiter for good.
    std::ranges::replace_if(
        next.samples, [](float sample) { return !std::isfinite(sample); }, 0.0F);
    blocks_.publish();
}

void ForeignRenderer::planLastBlock(std::int64_t /*block*/)
{
    if (std::exchange(isInitialized_, false)) {
        renderer_->deinitialize();
    }
    view_.clear();
}

void ForeignRenderer::Player::mix(std::span<float> interleaved) noexcept
{
    while (blocks_.front() != nullptr && blocks_.front()->number < renderedBlocks()) {
        blocks_.pop();
    }

    const Block* block = blocks_.front();
    if (block != nullptr && block->number == renderedBlocks()) {
        std::ranges::copy(block->samples, interleaved.begin());
        blocks_.pop();
        isStarving_ = false;
        return;
    }

    std::ranges::fill(interleaved, 0.0F);
    countUnplannedBlock();
    if (!std::exchange(isStarving_, true)) {
        countUnderrun();
    }
}

} // namespace scenesound::core
