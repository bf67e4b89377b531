#include "renderer/graph/oscillator_stage.h"

#include <array>
#include <numbers>

namespace scenesound::core {

namespace {

/// Web Audio's series, less their constant factors.
float sineWeightOf(Waveform::Shape shape, Eigen::Index harmonic)
{
    const auto order = static_cast<float>(harmonic);
    const bool isOdd = harmonic % 2 == 1;
    switch (shape) {
    case Waveform::Shape::Square:
        return isOdd ? 1 / order : 0;
    case Waveform::Shape::Sawtooth:
        return isOdd ? 1 / order : -1 / order;
    case Waveform::Shape::Triangular:
        return isOdd ? static_cast<float>(2 - harmonic % 4) / (order * order) : 0;
    default:
        return harmonic == 1 ? 1 : 0;
    }
}

std::shared_ptr<const WaveTable> makeWaveTable(const Waveform& waveform)
{
    const auto weightIn = [](const Floats& weights, Eigen::Index index) {
        return index < std::ssize(weights) ? weights[static_cast<std::size_t>(index)] : 0;
    };

    Spectrum harmonics = Spectrum::Zero(WaveTable::mostHarmonics + 1);
    for (Eigen::Index index = 1; index < harmonics.size(); ++index) {
        harmonics[index] = waveform.shape == Waveform::Shape::Custom
                               ? std::complex(weightIn(*waveform.cosines, index),
                                              -weightIn(*waveform.sines, index))
                               : std::complex(0.0F, -sineWeightOf(waveform.shape, index));
    }
    return std::make_shared<WaveTable>(harmonics);
}

template <Waveform::Shape Standard>
std::shared_ptr<const WaveTable> standardWaveTable()
{
    static const auto table = makeWaveTable({Standard, nullptr, nullptr});
    return table;
}

} // namespace

std::shared_ptr<const WaveTable> waveTableOf(const Waveform& waveform)
{
    switch (waveform.shape) {
    case Waveform::Shape::Sine:
        return standardWaveTable<Waveform::Shape::Sine>();
    case Waveform::Shape::Square:
        return standardWaveTable<Waveform::Shape::Square>();
    case Waveform::Shape::Sawtooth:
        return standardWaveTable<Waveform::Shape::Sawtooth>();
    case Waveform::Shape::Triangular:
        return standardWaveTable<Waveform::Shape::Triangular>();
    case Waveform::Shape::Custom:
        break;
    }
    return makeWaveTable(waveform);
}

class OscillatorStage::Note final : public GatedTake {
public:
    Note(const OscillatorStage& stage, const ChainSetup& setup)
        : GatedTake(setup), stage_(stage),
          origin_(setup.clock.startTime - setup.clock.startFrame / setup.clock.framesPerSecond)
    {
    }

private:
    void add(const Quantum& quantum, std::span<const float> gains, Bus& output) noexcept override
    {
        const Sweep frequency = stage_.sweep_;
        double phase =
            phase_.value_or((quantum.span.start - origin_) * stage_.format().rate * frequency.from);
        phase -= std::floor(phase);
        phase_ = phase + (frequency.from + frequency.to) / 2 * quantumFrames;

        stage_.read(phase, quantum.buffer);
        const std::span<float> sum = output.open(0);
        for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
            sum[frame] += gains[frame] * quantum.buffer[frame];
        }
    }

    const OscillatorStage& stage_;
    double origin_; ///< The time of phase 0.
    std::optional<double> phase_;
};

OscillatorStage::OscillatorStage(const StageFormat& format, const Oscillating& oscillating)
    : SourceStage(format), frequency_(oscillating.frequency / format.rate),
      wave_(waveTableOf(oscillating.waveform))
{
}

void OscillatorStage::exchangeWave(std::shared_ptr<const WaveTable>& wave) noexcept
{
    std::swap(wave_, wave);
    if (isRestless() && !std::exchange(isChangingWave_, true)) {
        std::swap(formerWave_, wave);
    }
}

void OscillatorStage::process(const Quantum& quantum, const Bus& input, Bus& output) noexcept
{
    sweep_ = frequency_.advance(quantum.first);
    SourceStage::process(quantum, input, output);
    isChangingWave_ = false;
}

void OscillatorStage::retune(const Operation& operation, Deadline deadline) noexcept
{
    frequency_.aim(std::get_if<Oscillating>(&operation)->frequency / format().rate, deadline);
}

std::shared_ptr<Take> OscillatorStage::makeTake(const Hearing& hearing)
{
    return std::make_shared<Note>(*this, hearing.chainSetup(0));
}

void OscillatorStage::read(double phase, std::span<float> samples) const noexcept
{
    wave_->read(phase, sweep_, samples);
    if (isChangingWave_) {
        std::array<float, quantumFrames> former{};
        formerWave_->read(phase, sweep_, former);
        for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
            samples[frame] = std::lerp(former.at(frame), samples[frame],
                                       static_cast<float>(frame) / quantumFrames);
        }
    }
}

} // namespace scenesound::core
