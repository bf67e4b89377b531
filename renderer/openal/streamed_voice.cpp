#include "renderer/openal/streamed_voice.h"

#include "scenegraph/event_loop.h"
#include <utility>

namespace scenesound::core {

namespace {

/// How far OpenAL's resampler reads ahead, with room to spare.
constexpr double resamplerReach = 64;

/// For how many frames its resampler and its HRTFs ring on.
constexpr double ringingInOpenAl = 256;

/// The planner lets no more Doppler shift through than this.
constexpr double fastestPace = 16;

/// OpenAL rounds a source's pace, so its reading drifts. This is the change of pace that brings it
/// back: a quarter of the way in a block, and by 9 cents at the most.
double correctionFor(double framesBehind, std::size_t blockFrames)
{
    constexpr double closeEnough = 0.25;
    constexpr double mostCorrection = 0.005;
    if (std::abs(framesBehind) < closeEnough) {
        return 0;
    }
    return std::clamp(framesBehind / 4 / static_cast<double>(blockFrames), -mostCorrection,
                      mostCorrection);
}

} // namespace

StreamedVoice::StreamedVoice(std::list<Voice>& starting, SourceSurroundings& surroundings,
                             BufferQueue& queue, const BlockFormat& format)
    : surroundings_(surroundings), queue_(queue), format_(format)
{
    voice_.splice(voice_.end(), starting, starting.begin());
}

void StreamedVoice::follow(const VoiceState& state, std::int64_t planned)
{
    if (!track_) {
        track_.emplace(state.delay);
    }
    track_->follow(state.delay);
    state_ = state;
    lastFollowed_ = planned;
}

void StreamedVoice::end(const VoiceEnding& ending)
{
    ending_ = {std::min(ending.closedAt, ending_ ? ending_->closedAt : never), ending.endFrame};
}

void StreamedVoice::changeClock(const MediaClock& clock)
{
    clocks_.push_back(clock);
}

void StreamedVoice::plan(std::int64_t block, std::int64_t lastPlanned)
{
    const ChannelRole& role = voice_.front().placement().role();
    if (!StreamingSource::canPlay(role)) {
        hasRungOut_ = isReleased_;
        return;
    }

    // A plan that says nothing of a voice leaves it as it is.
    if (lastFollowed_ != lastPlanned && !isReleased_) {
        track_->hold();
    }
    const EmissionSpan span = track_->advance(format_.startOf(block), format_.duration(),
                                              lastPlanned == block && !isReleased_);
    cues_.push_back({block, span, state_.gain, state_.bearing});

    if (!source_) {
        origin_ = span.start;
        source_.emplace(surroundings_, role, state_);
        sink_.emplace(BufferSink{voice_.front().chain(), *source_, origin_});
    }

    const bool closesNow = isReleased_ && !silentFrame_;
    if (closesNow) {
        const double ordered =
            static_cast<double>(wantedBuffers_) * static_cast<double>(surroundings_.bufferFrames);
        silentFrame_ = std::max(frameAt(span.start), ordered) + fadeDuration * format_.rate;
    }
    if (closesNow || ending_ || !clocks_.empty()) {
        queue_.change(*sink_, [&](BufferSink& sink) {
            sink.ending = ending_ ? ending_ : sink.ending;
            sink.closedAt = closesNow ? span.start + fadeDuration : sink.closedAt;
            sink.clocks.insert(sink.clocks.end(), clocks_.begin(), clocks_.end());
        });
        ending_.reset();
        clocks_.clear();
    }
}

void StreamedVoice::order(std::int64_t block)
{
    if (!cues_.empty() && block >= cues_.front().block && !hasRungOut_) {
        const Cue& cue = cues_[static_cast<std::size_t>(block - cues_.front().block)];
        if (sink_->chain.hasAir()) {
            queue_.change(*sink_,
                          [&cue](BufferSink& sink) { sink.distance = cue.bearing.offset.norm(); });
        }
        want(buffersUpTo(frameAt(cue.span.end) + resamplerReach));
    }
}

std::optional<ALuint> StreamedVoice::cue(std::int64_t block, const HeadTurn& head)
{
    if (cues_.empty() || block < cues_.front().block) {
        return std::nullopt;
    }
    const Cue cue = cues_.front();
    cues_.pop_front();

    const double position = hasStarted_ ? source_->reclaim() : 0;
    const double planned = (cue.span.end - cue.span.start) / format_.duration();
    const double pace =
        std::clamp(planned + correctionFor(frameAt(cue.span.start) - position, format_.frames),
                   1 / fastestPace, fastestPace);
    source_->steer(cue.gain, head.applyTo(cue.bearing), std::abs(pace - 1) < 1e-7 ? 1 : pace);

    hasRungOut_ = silentFrame_ && position > *silentFrame_ + ringingInOpenAl;
    neededBuffers_ =
        buffersUpTo(position + pace * static_cast<double>(format_.frames) + resamplerReach);
    want(neededBuffers_);
    return std::exchange(hasStarted_, true) ? std::nullopt : std::optional(source_->name());
}

bool StreamedVoice::fillWithSilence()
{
    if (!lacksBuffers()) {
        return false;
    }
    while (lacksBuffers()) {
        source_->queue({});
    }

    // Those buffers need no longer be made.
    queue_.change(*sink_,
                  [this](BufferSink& sink) { sink.next = std::max(sink.next, neededBuffers_); });
    return !std::exchange(source_->isStarving, true) && !hasRungOut_;
}

bool StreamedVoice::retire(std::list<Voice>& finished)
{
    if (!hasRungOut_ || (sink_ && !queue_.release(*sink_))) {
        return false;
    }
    finished.splice(finished.end(), voice_);
    return true;
}

void StreamedVoice::want(std::int64_t buffers)
{
    if (buffers > wantedBuffers_ && !hasRungOut_) {
        wantedBuffers_ = buffers;
        queue_.change(*sink_, [buffers](BufferSink& sink) { sink.wanted = buffers; });
    }
}

std::int64_t StreamedVoice::buffersUpTo(double frame) const
{
    return std::llround(std::ceil(frame / static_cast<double>(surroundings_.bufferFrames)));
}

} // namespace scenesound::core
