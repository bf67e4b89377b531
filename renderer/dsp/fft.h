#pragma once

#include "renderer/dsp/aligned_buffer.h"

#include <Eigen/Core>

#include <memory>

struct AVTXContext;

namespace scenesound::core {

/// From 0 to half the rate, both included.
using Spectrum = Eigen::ArrayXcf;

/// The Fourier transform of real signals of one length, a power of two.
class Fft {
public:
    explicit Fft(std::size_t length);

    [[nodiscard]] Eigen::Index length() const { return length_; }
    [[nodiscard]] Eigen::Index bins() const { return length_ / 2 + 1; }

    /// A shorter signal is padded with zeros.
    Spectrum forward(const Eigen::Ref<const Eigen::ArrayXf>& signal);

    /// Undoes `forward`, scale and all.
    Eigen::ArrayXf inverse(const Spectrum& spectrum);

    // The same for the audio thread.

    void forward(const Eigen::Ref<const Eigen::ArrayXf>& signal,
                 Eigen::Ref<Spectrum> spectrum) noexcept;
    void inverse(const Spectrum& spectrum, Eigen::Ref<Eigen::ArrayXf> signal) noexcept;

private:
    struct Transform {
        Transform(int length, bool isInverse);

        std::shared_ptr<AVTXContext> context;
        void (*run)(AVTXContext*, void*, void*, std::ptrdiff_t) = nullptr; ///< FFmpeg's av_tx_fn.
    };

    Eigen::Index length_;
    Transform forward_;
    Transform inverse_;
    AlignedBuffer signal_;
    std::vector<std::complex<float>, CacheLineAllocator<std::complex<float>>> spectrum_;
};

} // namespace scenesound::core
