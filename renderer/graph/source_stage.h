#pragma once

#include "renderer/flow/stage_chain.h"
#include "renderer/graph/graph_stage.h"
#include "renderer/planning/hearing.h"

namespace scenesound::core {

/// One run of a source within an audio graph. Made and destroyed on the scene thread.
class Take {
public:
    virtual ~Take() = default;

    /// `runsOutAt` is when it has played to its own end, if that is known.
    void end(const VoiceEnding& ending, double runsOutAt) noexcept
    {
        runsOutAt_ = runsOutAt;
        endAsPlanned(ending);
    }

    virtual void changeClock(const MediaClock& /*clock*/) noexcept {}

    /// Whether its stage has let go of it. Any thread.
    [[nodiscard]] bool isDone() const { return isDone_; }

private:
    friend class SourceStage;

    virtual void endAsPlanned(const VoiceEnding& ending) noexcept = 0;

    /// Adds a quantum. Returns false once it has faded out.
    virtual bool play(const Quantum& quantum, Bus& output) noexcept = 0;

    Take* next_ = nullptr;
    double runsOutAt_ = never;
    std::atomic<bool> isDone_ = false;
};

/// A source: it plays its takes, of which one may still fade out as the next begins.
class SourceStage : public GraphStage {
public:
    using GraphStage::GraphStage;

    /// A take that the stage keeps alive for as long as it may play it. Scene thread.
    std::shared_ptr<Take> prepareTake(const Hearing& hearing);

    void begin(Take& take) noexcept;

protected:
    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    [[nodiscard]] bool isRestless() const override { return firstTake_ != nullptr; }

private:
    [[nodiscard]] virtual std::shared_ptr<Take> makeTake(const Hearing& hearing) = 0;

    std::vector<std::shared_ptr<Take>> takes_; ///< The scene thread's.
    Take* firstTake_ = nullptr;
};

/// Plays media, each channel through the stages that a voice has.
class ClipStage final : public SourceStage {
public:
    using SourceStage::SourceStage;

private:
    [[nodiscard]] std::shared_ptr<Take> makeTake(const Hearing& hearing) override;
};

/// The take of a signal that its stage makes. It opens and closes as a voice does.
class GatedTake : public Take {
public:
    explicit GatedTake(const ChainSetup& setup);

private:
    void endAsPlanned(const VoiceEnding& ending) noexcept final
    {
        shaper_.closeBy(ending.closedAt);
    }
    bool play(const Quantum& quantum, Bus& output) noexcept final;

    /// Adds the signal, with a gain for each frame.
    virtual void add(const Quantum& quantum, std::span<const float> gains,
                     Bus& output) noexcept = 0;

    double opensAt_;
    BufferShaper shaper_;
};

} // namespace scenesound::core
