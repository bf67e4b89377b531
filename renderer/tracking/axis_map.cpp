#include "renderer/tracking/axis_map.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <sstream>

namespace scenesound::core {
namespace {

std::vector<std::string> wordsOfList(const std::string& list)
{
    std::vector<std::string> words;
    std::istringstream stream(list);
    for (std::string word; std::getline(stream, word, ',');) {
        words.push_back(lowerCase(trimmed(word)));
    }
    return words;
}

std::optional<Eigen::Index> indexAmong(std::string_view word,
                                       std::initializer_list<std::string_view> names)
{
    const auto* found = std::ranges::find(names, word);
    return found != names.end() ? std::optional(found - names.begin()) : std::nullopt;
}

Matrix3 parseAxes(const std::string& list)
{
    Matrix3 axes = Matrix3::Zero();
    const std::vector<std::string> words = wordsOfList(list);
    for (Eigen::Index row = 0; row < 3 && words.size() == 3; ++row) {
        const std::string_view word = words[static_cast<std::size_t>(row)];
        const bool isSigned = word.starts_with('-') || word.starts_with('+');
        if (const auto axis = indexAmong(word.substr(isSigned ? 1 : 0), {"x", "y", "z"})) {
            axes(row, *axis) = word.starts_with('-') ? -1 : 1;
        }
    }
    if (axes.determinant() == 0) {
        throw ArgumentError("a tracker's axes are those that point right, up and back, as in "
                            "x,z,-y, and not " +
                            inQuotes(list));
    }
    return axes;
}

} // namespace

AxisMap::AxisMap(const TrackerSettings& settings)
    : axes_(parseAxes(settings.axes)), positionFactors_(Vector3::Constant(settings.scale))
{
    if (!(settings.scale >= 0 && settings.scale <= HeadPose::farthest)) {
        throw ArgumentError("a tracker's scale cannot be " + toText(settings.scale));
    }

    for (const std::string& word : wordsOfList(settings.inverted)) {
        if (const auto axis = indexAmong(word, {"x", "y", "z"})) {
            positionFactors_[*axis] = -settings.scale;
        } else if (const auto angle = indexAmong(word, {"yaw", "pitch", "roll"})) {
            angleSigns_[*angle] = -1;
        } else {
            throw ArgumentError("a tracker can invert yaw, pitch, roll, x, y and z, and not " +
                                inQuotes(word));
        }
    }
}

HeadPose AxisMap::apply(const HeadPose& pose) const noexcept
{
    // In a mirror, a turn about an axis runs the other way.
    Rotation orientation = pose.orientation;
    orientation.vec() = axes_.determinant() * axes_ * pose.orientation.vec();

    if (angleSigns_.minCoeff() < 0) {
        const auto [yaw, pitch, roll] = HeadAngles::of(orientation);
        orientation =
            HeadAngles{angleSigns_[0] * yaw, angleSigns_[1] * pitch, angleSigns_[2] * roll}
                .orientation();
    }
    return {orientation, positionFactors_.cwiseProduct(axes_ * pose.position)};
}

} // namespace scenesound::core
