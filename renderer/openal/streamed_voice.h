#pragma once

#include "renderer/openal/buffer_queue.h"
#include "renderer/openal/streaming_source.h"

namespace scenesound::core {

/// A voice on its way through OpenAL. For the writer.
///
/// Each block passes three stations: it is planned, some blocks later its buffers are ordered from
/// the sink, and again some later OpenAL plays it. The first gap lets a stop be known before the
/// buffer that it falls in is filled. The second is the source's queue.
class StreamedVoice {
public:
    /// Takes over the first of these voices.
    StreamedVoice(std::list<Voice>& starting, SourceSurroundings& surroundings, BufferQueue& queue,
                  const BlockFormat& format);

    // What the plans say.

    void follow(const VoiceState& state, std::int64_t planned);
    void end(const VoiceEnding& ending);
    void changeClock(const MediaClock& clock);
    void release() { isReleased_ = true; }

    // The stations. A block from before the voice's first is passed over.

    /// `lastPlanned` is the latest block whose plan has come.
    void plan(std::int64_t block, std::int64_t lastPlanned);

    void order(std::int64_t block);

    /// Readies the source for a block. Returns its name if it has to be started then.
    std::optional<ALuint> cue(std::int64_t block, const HeadTurn& head);

    /// Whether buffers that the cued block needs are still expected.
    [[nodiscard]] bool isWaiting() const { return lacksBuffers() && !source_->isStarving; }

    /// Queues silence for those that it lacks. Returns whether that starts an underrun.
    bool fillWithSilence();

    /// As StreamingSource has it.
    void rampGainTo(float share) const
    {
        if (source_) {
            source_->rampGainTo(share);
        }
    }

    /// If it has rung out, hands the voice back and returns true.
    bool retire(std::list<Voice>& finished);

private:
    /// How the voice is to be heard by the end of a block.
    struct Cue {
        std::int64_t block;
        EmissionSpan span;
        float gain;
        Bearing bearing;
    };

    [[nodiscard]] bool lacksBuffers() const
    {
        return source_ && source_->queuedBuffers() < neededBuffers_;
    }
    [[nodiscard]] double frameAt(double time) const { return (time - origin_) * format_.rate; }
    void want(std::int64_t buffers);
    [[nodiscard]] std::int64_t buffersUpTo(double frame) const;

    std::list<Voice> voice_; ///< Just one.
    SourceSurroundings& surroundings_;
    BufferQueue& queue_;
    BlockFormat format_;

    VoiceState state_;
    std::optional<DelayTrack> track_;
    std::int64_t lastFollowed_ = -1;
    bool isReleased_ = false;
    std::optional<VoiceEnding> ending_;
    std::vector<MediaClock> clocks_;
    std::deque<Cue> cues_;

    // From its first block on.
    std::optional<StreamingSource> source_;
    std::optional<BufferSink> sink_;
    double origin_ = 0;
    std::int64_t wantedBuffers_ = 0;
    std::int64_t neededBuffers_ = 0;
    bool hasStarted_ = false;
    std::optional<double> silentFrame_; ///< From here on, once it is released.
    bool hasRungOut_ = false;
};

} // namespace scenesound::core
