#pragma once

#include "nodes/sound/media_source.h"
#include "renderer/media/clip.h"
#include "renderer/sound_tree/change_list.h"

namespace scenesound::core {

class SoundSource;

/// A stretch of time in which a clip plays without a break: from a start or a resumption to a stop,
/// a pause or its end.
///
/// Positions are seconds into the clip in the direction of play, and count on through each loop.
struct Run {
    std::uint64_t id = 0;
    std::shared_ptr<Clip> clip;
    double speed = 1; ///< Negative is backwards.

    double startTime = 0;
    double startPosition = 0;

    double endTime = never;     ///< Known once it has passed.
    double endPosition = never; ///< Where the clip runs out, unless it loops.
    bool isCutShort = false;    ///< It ended before it ran out.

    /// Since when it has had its speed, and its position then. Only a program can change that.
    double speedSince = startTime;
    double positionThen = startPosition;
};

/// Turns the events of a source into runs. Each has the exact times of its
/// events, wherever they fell between two steps. Every Sound that plays the node shares its log.
class PlaybackLog : public FieldListener {
public:
    PlaybackLog(MediaSource& node, ChangeList<PlaybackLog>& changes, std::uint64_t& runCount);
    ~PlaybackLog() override;

    [[nodiscard]] const MediaSource& node() const { return node_; }

    /// Null while nothing is loaded.
    [[nodiscard]] const std::shared_ptr<Clip>& clip() const { return clip_; }

    [[nodiscard]] double gain() const { return gain_; }

    /// The runs that ended in this step, and then the one under way, if any.
    [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
    [[nodiscard]] bool isRunning() const { return !runs_.empty() && runs_.back().endTime == never; }

    /// Forgets the runs whose end an earlier step has shown. Returns whether this one shows any.
    bool beginStep();

    void fieldChanged(Node& node, FieldIndex field) override;
    [[nodiscard]] bool needsEveryOutput() const override { return false; }

    std::vector<SoundSource*> users;
    bool isKeptWithoutUsers = false; ///< For the audio graph, or for another shard's Sound.
    bool isListed = false;

private:
    void follow();
    void beginRun(double now);
    void addRunSinceLastStep();
    [[nodiscard]] double endOfCycle() const;

    MediaSource& node_;
    ChangeList<PlaybackLog>& changes_;
    std::uint64_t& runCount_;
    FieldIndex elapsedTime_;
    std::shared_ptr<Clip> clip_;
    double gain_ = 1;
    std::vector<Run> runs_;
    std::ptrdiff_t shownEnds_ = 0;
    double cyclesBeforeRun_ = 0;
};

} // namespace scenesound::core
