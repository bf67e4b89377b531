#include "renderer/dsp/filter_matrix.h"

#include "renderer/dsp/kernels.h"

#include <algorithm>

namespace scenesound::core {

FilterMatrix::FilterMatrix(const std::vector<FilterPath>& paths, std::size_t inputs,
                           std::size_t frames)
    : frames_(frames), lines_(inputs)
{
    for (const FilterPath& path : paths) {
        Line& line = lines_.at(path.input);
        line.paths.push_back(path);
        line.past = std::max(line.past, path.reach());
    }
    for (Line& line : lines_) {
        line.samples.resize(line.past + paddedForKernels(frames));
    }
}

void FilterMatrix::process(const Bus& input, Bus& output) noexcept
{
    for (std::size_t channel = 0; channel < lines_.size(); ++channel) {
        Line& line = lines_[channel];
        float* block = &line.samples[line.past];

        if (input.isSounding(channel)) {
            std::copy_n(input.samples(channel).begin(), frames_, block);
            line.framesToRing = line.past;
        } else if (line.framesToRing > 0) {
            std::fill_n(block, frames_, 0.0F);
            line.framesToRing -= std::min(line.framesToRing, frames_);
        } else {
            continue;
        }

        for (const FilterPath& path : line.paths) {
            kernels().filter(block - path.delay, path.taps, output.open(path.output));
        }
        std::copy(line.samples.data() + frames_, block + frames_, line.samples.data());
    }
}

} // namespace scenesound::core
