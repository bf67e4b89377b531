#pragma once

#include <memory>
#include <span>
#include <vector>

namespace scenesound::core {

/// Takes a signal from one rate to another, and makes up for the drift between their two clocks.
/// It allocates, so it is not for the audio thread.
class DriftResampler {
public:
    /// Throws an Error if there is no such conversion.
    DriftResampler(int inputRate, int outputRate, std::size_t channels);
    DriftResampler(const DriftResampler&) = delete;
    DriftResampler& operator=(const DriftResampler&) = delete;
    ~DriftResampler();

    /// A `speed` above 1 uses the input up sooner. It is held between 0.9 and 1.1, and followed to
    /// a part in a million. The result lasts until the next call.
    std::span<const float> process(std::span<const float> interleaved, double speed = 1);

    /// In seconds: how much of the input has gone in and not yet come out.
    [[nodiscard]] double held() const;

    /// Forgets that.
    void reset();

private:
    struct Converter;

    std::unique_ptr<Converter> converter_;
    std::size_t channels_;
    std::vector<float> output_;
};

} // namespace scenesound::core
