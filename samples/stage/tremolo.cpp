// A stage of the flow graph: it makes every sound swell and fade five times a second.
//
//     scenesound play scenes/minimal.wrl --plugin tremolo.so

#include <scenesound/plugin.h>

#include <cmath>
#include <numbers>

namespace {

class Tremolo : public scenesound::Stage {
public:
    explicit Tremolo(double rate) : rate_(rate) {}

    /// It goes by the media's time, so all the channels of a clip swell together.
    void process(scenesound::AudioBlock block) noexcept override
    {
        constexpr double frequency = 5;

        double time = block.mediaTime;
        for (float& sample : block.samples) {
            sample *= static_cast<float>(1 + std::cos(2 * std::numbers::pi * frequency * time)) / 2;
            time += 1 / rate_;
        }
    }

private:
    double rate_;
};

} // namespace

SCENESOUND_PLUGIN(extensions)
{
    extensions.stages.emplace_back([](const scenesound::StageContext& context) {
        return std::make_unique<Tremolo>(context.rate);
    });
}
