// A split strategy: the channels of a clip stand in a ring round their Sound, the first on the
// left.
//
//     scenesound inspect scenes/surround-room.x3d --plugin ring.so --split ring

#include <scenesound/plugin.h>

#include <cmath>
#include <numbers>

namespace {

class Ring : public scenesound::MultiChannelSplitStrategy {
public:
    [[nodiscard]] std::string_view name() const override { return "ring"; }

    [[nodiscard]] bool canPlace(const scenesound::SplitGeometry& geometry) const override
    {
        return geometry.channels.size() > 1;
    }

    [[nodiscard]] std::vector<scenesound::Vec3>
    place(const scenesound::SplitGeometry& geometry) const override
    {
        constexpr double radius = 2;
        const double step = 2 * std::numbers::pi / static_cast<double>(geometry.channels.size());
        const auto& [x, y, z] = geometry.location;

        std::vector<scenesound::Vec3> positions(geometry.channels.size());
        double angle = 0;
        for (scenesound::Vec3& position : positions) {
            position = geometry.toWorld.transformPoint(
                {x - radius * std::cos(angle), y, z - radius * std::sin(angle)});
            angle += step;
        }
        return positions;
    }
};

} // namespace

SCENESOUND_PLUGIN(extensions)
{
    extensions.strategies.push_back(std::make_shared<Ring>());
}
