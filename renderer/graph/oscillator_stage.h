#pragma once

#include "renderer/dsp/wave_table.h"
#include "renderer/graph/source_stage.h"

namespace scenesound::core {

/// Those of the standard's shapes are made once, and shared.
std::shared_ptr<const WaveTable> waveTableOf(const Waveform& waveform);

/// An OscillatorSource. Each take starts at phase 0.
class OscillatorStage final : public SourceStage {
public:
    OscillatorStage(const StageFormat& format, const Oscillating& oscillating);

    /// Cross-fades to the wave within the next quantum. It leaves a spent one in its place, to be
    /// freed elsewhere.
    void exchangeWave(std::shared_ptr<const WaveTable>& wave) noexcept;

private:
    class Note;

    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    void retune(const Operation& operation, Deadline deadline) noexcept override;
    [[nodiscard]] std::shared_ptr<Take> makeTake(const Hearing& hearing) override;

    void read(double phase, std::span<float> samples) const noexcept;

    Ramp frequency_{0}; ///< In cycles a frame.
    Sweep sweep_;
    std::shared_ptr<const WaveTable> wave_;
    std::shared_ptr<const WaveTable> formerWave_;
    bool isChangingWave_ = false;
};

} // namespace scenesound::core
