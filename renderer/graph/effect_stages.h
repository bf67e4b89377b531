#pragma once

#include "renderer/dsp/compressor.h"
#include "renderer/dsp/curve_shaper.h"
#include "renderer/dsp/partitioned_convolver.h"
#include "renderer/graph/graph_stage.h"

namespace scenesound::core {

/// A Delay. One that closes a loop delays by a quantum at the least.
class DelayStage final : public GraphStage {
public:
    DelayStage(const StageFormat& format, const Delaying& delaying);

private:
    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    void retune(const Operation& operation, Deadline deadline) noexcept override;
    [[nodiscard]] std::int64_t tail() const override;
    [[nodiscard]] std::int64_t memory() const override { return memory_; }

    Ramp frames_{0};
    std::int64_t memory_;
    std::vector<DelayLine> lines_;
};

class ConvolverStage final : public GraphStage {
public:
    ConvolverStage(const StageFormat& format, const Convolving& convolving);

private:
    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    [[nodiscard]] std::int64_t tail() const override { return length_; }
    [[nodiscard]] std::int64_t memory() const override;

    std::int64_t length_;
    PartitionedConvolver convolver_;
};

class CompressorStage final : public GraphStage {
public:
    CompressorStage(const StageFormat& format, const Compressing& compressing);

    /// In decibels, at most 0. Any thread.
    [[nodiscard]] double reduction() const { return reduction_; }

private:
    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    void retune(const Operation& operation, Deadline deadline) noexcept override;
    [[nodiscard]] std::int64_t tail() const override;
    [[nodiscard]] bool isRestless() const override { return reduction_ < 0; }

    Ramp threshold_{0};
    Ramp knee_{0};
    Ramp ratio_{1};
    Compressor::Speeds speeds_;
    Compressor compressor_;
    std::atomic<double> reduction_ = 0;
};

/// A WaveShaper. Without input it fades to silence, even if its curve misses the origin.
class ShaperStage final : public GraphStage {
public:
    ShaperStage(const StageFormat& format, const Shaping& shaping);

private:
    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    [[nodiscard]] std::int64_t tail() const override { return 2 * quantumFrames; }

    SharedFloats curve_;
    std::vector<CurveShaper> shapers_;
    int quantaToRing_ = 0;
};

} // namespace scenesound::core
