#include "renderer/dsp/fft.h"

extern "C" {
#include <libavutil/tx.h>
}

#include <algorithm>

namespace scenesound::core {

Fft::Transform::Transform(int length, bool isInverse)
{
    const float scale = isInverse ? 1 / static_cast<float>(length) : 1;
    AVTXContext* made = nullptr;
    if (av_tx_init(&made, &run, AV_TX_FLOAT_RDFT, isInverse ? 1 : 0, length, &scale, 0) < 0) {
        throw std::bad_alloc();
    }
    context.reset(made, [](AVTXContext* old) { av_tx_uninit(&old); });
}

Fft::Fft(std::size_t length)
    : length_(static_cast<Eigen::Index>(length)), forward_(static_cast<int>(length), false),
      inverse_(static_cast<int>(length), true), signal_(length), spectrum_(length / 2 + 1)
{
}

Spectrum Fft::forward(const Eigen::Ref<const Eigen::ArrayXf>& signal)
{
    Spectrum spectrum(bins());
    forward(signal, spectrum);
    return spectrum;
}

Eigen::ArrayXf Fft::inverse(const Spectrum& spectrum)
{
    Eigen::ArrayXf signal(length_);
    inverse(spectrum, signal);
    return signal;
}

void Fft::forward(const Eigen::Ref<const Eigen::ArrayXf>& signal,
                  Eigen::Ref<Spectrum> spectrum) noexcept
{
    std::fill(std::copy_n(signal.data(), signal.size(), signal_.begin()), signal_.end(), 0.0F);
    forward_.run(forward_.context.get(), spectrum_.data(), signal_.data(), sizeof(float));

    // Some versions leave their working in these two parts, which are 0 for any real signal.
    spectrum_.front().imag(0);
    spectrum_.back().imag(0);
    spectrum = Eigen::Map<const Spectrum>(spectrum_.data(), bins());
}

void Fft::inverse(const Spectrum& spectrum, Eigen::Ref<Eigen::ArrayXf> signal) noexcept
{
    std::copy_n(spectrum.data(), bins(), spectrum_.begin());
    inverse_.run(inverse_.context.get(), signal_.data(), spectrum_.data(),
                 sizeof(std::complex<float>));
    signal = Eigen::Map<const Eigen::ArrayXf>(signal_.data(), length_);
}

} // namespace scenesound::core
