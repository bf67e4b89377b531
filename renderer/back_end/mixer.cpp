#include "renderer/back_end/mixer.h"

#include "renderer/dsp/denormals.h"
#include "renderer/graph/graph_player.h"
#include "renderer/media/mix_clock.h"
#include "renderer/soundtrack/soundtrack_player.h"
#include "renderer/tracking/head_tracker.h"

#include <algorithm>

namespace scenesound::core {

Mixer::Mixer(const MixSettings& settings, GraphPlayer* graph)
    : format_(settings.format), graph_(graph), channels_(channelsOf(settings.layout)),
      startTime_(settings.startTime), tracker_(settings.tracker), clock_(settings.clock)
{
    if (settings.playlist) {
        soundtracks_ = std::make_unique<SoundtrackPlayer>(settings);
    }
    if (settings.hasLimiter) {
        limiter_.emplace(format_.rate, channels_.size());
    }
}

Mixer::~Mixer() = default;

std::size_t Mixer::latency() const
{
    return ownLatency() + (limiter_ ? limiter_->latency() : 0);
}

void Mixer::render(std::span<float> interleaved) noexcept
{
    beginBlock();
    finishBlock(interleaved);
}

void Mixer::beginBlock() noexcept
{
    if (clock_) {
        clock_->advanceTo(startTime_ + format_.startOf(renderedBlocks_ + 1));
    }
    if (graph_ != nullptr) {
        graph_->playFor((renderedBlocks_ + 1) * static_cast<std::int64_t>(format_.frames));
    }
    if (tracker_) {
        headTurn_.moveTo(tracker_->orientationAt(heardTime()).cast<float>());
    }
    startMixing();
}

void Mixer::finishBlock(std::span<float> interleaved) noexcept
{
    const ScopedFlushToZero flushToZero;
    mix(interleaved);
    if (soundtracks_) {
        soundtracks_->addTo(interleaved, heardTime(), headTurn_);
    }

    if (!hasSounded_) {
        hasSounded_ = std::ranges::any_of(interleaved, [](float sample) { return sample != 0; });
    }
    applyVolume(interleaved);
    if (limiter_) {
        limiter_->process(interleaved);
        deepestLimiting_ = limiter_->deepestGain();
    }
    ++renderedBlocks_;
}

void Mixer::reportTrouble(Diagnostics& diagnostics) const
{
    reportOwnTrouble(diagnostics);
    if (tracker_) {
        tracker_->reportNews(diagnostics);
    }
    if (soundtracks_) {
        soundtracks_->reportTrouble(diagnostics);
    }
}

double Mixer::heardTime() const noexcept
{
    return startTime_ + format_.startOf(renderedBlocks_) -
           static_cast<double>(ownLatency()) / format_.rate;
}

void Mixer::applyVolume(std::span<float> interleaved) noexcept
{
    const float last = wantedVolume_;
    const float first = renderedBlocks_ == 0 ? last : volume_;
    volume_ = last;
    if (first == 1 && last == 1) {
        return;
    }

    for (std::size_t frame = 0; frame < format_.frames; ++frame) {
        const float share = static_cast<float>(frame + 1) / static_cast<float>(format_.frames);
        for (float& sample : interleaved.subspan(frame * channels_.size(), channels_.size())) {
            sample *= first + (last - first) * share;
        }
    }
}

} // namespace scenesound::core
