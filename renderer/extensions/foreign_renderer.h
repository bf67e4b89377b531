#pragma once

#include "renderer/back_end/back_end.h"
#include "renderer/dsp/spsc_queue.h"
#include "renderer/extensions/tree_view.h"

namespace scenesound::core {

/// A back end that was written against the public headers. It renders on the scene thread, and its
/// finished blocks take the place of plans.
class ForeignRenderer : public BackEnd {
public:
    ForeignRenderer(const MixSettings& settings,
                    std::unique_ptr<scenesound::SoundRenderer> renderer);

    void initialize(const SoundTree& tree) override;

    [[nodiscard]] Mixer& mixer() override { return player_; }

private:
    struct Block {
        std::int64_t number = 0;
        std::vector<float> samples;
    };

    /// Plays each block in its turn. One that is late is dropped, and silence takes its place.
    class Player final : public Mixer {
    public:
        Player(const MixSettings& settings, SpscQueue<Block>& blocks)
            : Mixer(settings), blocks_(blocks)
        {
        }

    private:
        void mix(std::span<float> interleaved) noexcept override;

        SpscQueue<Block>& blocks_;
        bool isStarving_ = false;
    };

    void recordStep() override;
    void planBlock(std::int64_t block) override;
    void planLastBlock(std::int64_t block) override;
    [[nodiscard]] bool hasSoundOnItsWay() const override;

    TreeView view_;
    std::unique_ptr<scenesound::SoundRenderer> renderer_;
    bool isInitialized_ = false;
    SpscQueue<Block> blocks_;
    Player player_;
};

} // namespace scenesound::core
