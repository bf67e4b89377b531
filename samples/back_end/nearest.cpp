// A back end: each split plays at once, from the left or the right loudspeaker alone.
//
//     scenesound play scenes/stereo-speakers.wrl --plugin nearest.so --backend nearest

#include <scenesound/plugin.h>

#include <stdexcept>

namespace {

using scenesound::Vec3;

class NearestSpeaker : public scenesound::SoundRenderer {
public:
    void initialize(scenesound::SoundTree& tree, const scenesound::OutputFormat& format) override
    {
        if (format.channels.size() != 2) {
            throw std::runtime_error("the back end 'nearest' plays stereo only");
        }
        tree_ = &tree;
        duration_ = static_cast<double>(format.blockFrames) / format.rate;
        samples_.resize(format.blockFrames);
    }

    void render(double time, std::span<float> interleaved) override
    {
        for (const scenesound::SoundSource& source : tree_->sources()) {
            for (std::size_t index = 0; index < source.splits.size(); ++index) {
                const scenesound::MonoSplit& split = source.splits[index];
                const std::size_t channel = isOnTheRight(split.position) ? 1 : 0;

                // A finer back end would take the travel time off both, and ramp its gains.
                tree_->read(source, index, time, time + duration_, samples_);
                for (std::size_t frame = 0; frame < samples_.size(); ++frame) {
                    interleaved[2 * frame + channel] +=
                        static_cast<float>(split.gain) * samples_[frame];
                }
            }
        }
    }

private:
    [[nodiscard]] bool isOnTheRight(const Vec3& point) const
    {
        const auto [position, forward, up] = tree_->listener();
        const Vec3 right{forward.y * up.z - forward.z * up.y, forward.z * up.x - forward.x * up.z,
                         forward.x * up.y - forward.y * up.x};
        return right.x * (point.x - position.x) + right.y * (point.y - position.y) +
                   right.z * (point.z - position.z) >
               0;
    }

    scenesound::SoundTree* tree_ = nullptr;
    double duration_ = 0;
    std::vector<float> samples_;
};

} // namespace

SCENESOUND_PLUGIN(extensions)
{
    extensions.backEnds["nearest"] = [] { return std::make_unique<NearestSpeaker>(); };
}
