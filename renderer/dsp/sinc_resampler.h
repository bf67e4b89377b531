#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/resampler.h"

namespace scenesound::core {

/// A low-pass filter tabulated at `phases` offsets between two samples. To read at position i + f,
/// the rows on both sides of f * phases are blended and applied to `taps` samples from i on.
struct PolyphaseTable {
    std::size_t taps = 0;
    std::size_t phases = 0;
    AlignedBuffer coefficients; ///< Row after row.
};

/// For reading faster than the output's rate. Its stop band starts at the output's Nyquist
/// frequency, so its length grows with the ratio.
class SincResampler : public Resampler {
public:
    explicit SincResampler(double highestRatio);

    [[nodiscard]] const PolyphaseTable& table() const { return table_; }

    void process(const ReadInput& input, const ReadPath& path,
                 std::span<float> output) const noexcept override;

private:
    PolyphaseTable table_;
};

} // namespace scenesound::core
