#include "nodes/standard_nodes.h"

#include "nodes/grouping/switch.h"
#include "nodes/grouping/transform.h"
#include "nodes/interpolation/linear_interpolators.h"
#include "nodes/interpolation/spline_interpolators.h"
#include "nodes/navigation/billboard.h"
#include "nodes/navigation/lod.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/node_table.h"
#include "nodes/sound/audio_clip.h"
#include "nodes/sound/sound.h"
#include "nodes/texturing/movie_texture.h"
#include "nodes/time/time_sensor.h"

namespace scenesound {
namespace {

using Maker = std::unique_ptr<Node> (*)(Scene&, const NodeType&, MediaLoader&);

template <typename Class>
std::unique_ptr<Node> make(Scene& scene, const NodeType& type, MediaLoader& loader)
{
    if constexpr (std::is_base_of_v<MediaSource, Class>) {
        return std::make_unique<Class>(scene, type, loader);
    } else {
        return std::make_unique<Class>(scene, type);
    }
}

const NameMap<Maker>& makers()
{
    static const NameMap<Maker> table{
        {"AudioClip", make<AudioClip>},
        {"MovieTexture", make<MovieTexture>},
        {"Sound", make<Sound>},
        {"TimeSensor", make<TimeSensor>},

        {"Anchor", make<Group>},
        {"CADAssembly", make<Group>},
        {"CADFace", make<Group>},
        {"CADLayer", make<Group>},
        {"Collision", make<Group>},
        {"GeoLocation", make<Group>},
        {"GeoLOD", make<Group>},
        {"Group", make<Group>},
        {"HAnimSegment", make<Group>},
        {"Layer", make<Group>},
        {"LayerSet", make<Group>},
        {"LayoutGroup", make<Group>},
        {"LayoutLayer", make<Group>},
        {"PickableGroup", make<Group>},
        {"ScreenGroup", make<Group>},
        {"StaticGroup", make<Group>},
        {"ViewpointGroup", make<Group>},
        {"Viewport", make<Group>},

        {"CADPart", make<Transform>},
        {"EspduTransform", make<Transform>},
        {"GeoTransform", make<Transform>},
        {"HAnimHumanoid", make<Transform>},
        {"HAnimJoint", make<Transform>},
        {"HAnimSite", make<Transform>},
        {"Transform", make<Transform>},

        {"Billboard", make<Billboard>},
        {"LOD", make<Lod>},
        {"Switch", make<Switch>},

        {"GeoViewpoint", make<Viewpoint>},
        {"OrthoViewpoint", make<Viewpoint>},
        {"Viewpoint", make<Viewpoint>},

        {"ColorInterpolator", make<ColorInterpolator>},
        {"CoordinateInterpolator", make<CoordinateInterpolator>},
        {"CoordinateInterpolator2D", make<CoordinateInterpolator>},
        {"EaseInEaseOut", make<EaseInEaseOut>},
        {"NormalInterpolator", make<NormalInterpolator>},
        {"OrientationInterpolator", make<OrientationInterpolator>},
        {"PositionInterpolator", make<LinearInterpolator>},
        {"PositionInterpolator2D", make<LinearInterpolator>},
        {"ScalarInterpolator", make<LinearInterpolator>},
        {"SplinePositionInterpolator", make<SplineInterpolator>},
        {"SplinePositionInterpolator2D", make<SplineInterpolator>},
        {"SplineScalarInterpolator", make<SplineInterpolator>},
        {"SquadOrientationInterpolator", make<SquadOrientationInterpolator>},
    };
    return table;
}

/// A node that would make or move sound, if it had its behaviour.
class InertNode : public Node {
public:
    using Node::Node;

protected:
    void start() override { warn(type().name() + " nodes are not supported and have no effect"); }
};

bool wouldAffectSound(const NodeType& type)
{
    const std::string_view name = type.name();
    const bool isInAudioGraph = type.find("gain").has_value();
    return isInAudioGraph || name == "Inline" || name == "Script" || name.ends_with("Chaser") ||
           name.ends_with("Damper") || name.ends_with("Interpolator") ||
           name.ends_with("Sequencer") || name.ends_with("Trigger") || name.starts_with("Boolean");
}

} // namespace

std::unique_ptr<Node> StandardNodes::create(Scene& scene, std::string_view typeName)
{
    const auto known = standardNodeTypes().find(typeName);
    if (known == standardNodeTypes().end()) {
        return nullptr;
    }
    const NodeType& type = known->second;

    if (const auto maker = makers().find(typeName); maker != makers().end()) {
        return maker->second(scene, type, mediaLoader_);
    }
    if (inertTypesMet_.insert(&type).second && wouldAffectSound(type)) {
        return std::make_unique<InertNode>(scene, type);
    }
    return std::make_unique<Node>(scene, type);
}

} // namespace scenesound
