#pragma once

#include "renderer/planning/graph_runs.h"
#include "renderer/planning/hearing.h"
#include "renderer/sound_tree/sound_tree.h"

#include <scenesound/sound_renderer.h>

#include <unordered_map>

namespace scenesound::core {

/// The SoundTree as the public headers show it to a back end, with the recent sound of each split.
class TreeView : public scenesound::SoundTree {
public:
    /// The settings must outlive it.
    explicit TreeView(const MixSettings& settings);

    void record(const core::SoundTree& tree, const GraphRuns& runs, const Steps& steps);
    void clear();

    /// Whether a run that has ended may still be heard at `time`, given its way to the listener.
    [[nodiscard]] bool isRingingOut(double time) const { return time < lastArrival_; }

    [[nodiscard]] double time() const override { return time_; }
    [[nodiscard]] Pose listener() const override { return listener_; }
    [[nodiscard]] Vec3 listenerVelocity() const override { return listenerVelocity_; }
    [[nodiscard]] std::span<const scenesound::SoundSource> sources() const override
    {
        return sources_;
    }

    void read(const scenesound::SoundSource& source, std::size_t split, double start, double end,
              std::span<float> samples) override;

private:
    /// One run on one split. It gets its stages when it is first read.
    struct Take {
        Hearing hearing;
        std::unique_ptr<StageChain> chain = nullptr;
    };

    struct History {
        std::uint64_t id = 0;
        std::uint64_t splitRevision = 0;
        std::vector<std::vector<Take>> splits;
    };

    void recordRuns(std::vector<Take>& takes, std::span<const Run> runs, double travelTime,
                    const Steps& steps);
    void add(Take& take, const scenesound::SoundSource& source, std::size_t split,
             const EmissionSpan& span, std::span<float> samples);

    const MixSettings& settings_;
    double time_ = 0;
    double lastArrival_ = 0;
    Pose listener_;
    Vec3 listenerVelocity_;
    std::vector<scenesound::SoundSource> sources_;

    std::unordered_map<std::size_t, History> histories_; ///< By slot.
    std::unordered_map<std::uint64_t, History*> historiesById_;

    DelayScratch scratch_;
    AlignedBuffer block_;
};

} // namespace scenesound::core
