#include "nodes/standard_nodes.h"

#include "nodes/environmental_effects/bindables.h"
#include "nodes/environmental_sensor/proximity_sensor.h"
#include "nodes/environmental_sensor/visibility_sensor.h"
#include "nodes/event_utilities/sequencer.h"
#include "nodes/event_utilities/triggers.h"
#include "nodes/grouping/switch.h"
#include "nodes/grouping/transform.h"
#include "nodes/interpolation/linear_interpolators.h"
#include "nodes/interpolation/spline_interpolators.h"
#include "nodes/navigation/billboard.h"
#include "nodes/navigation/collision.h"
#include "nodes/navigation/lod.h"
#include "nodes/navigation/navigation_info.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/networking/inline.h"
#include "nodes/networking/load_sensor.h"
#include "nodes/node_table.h"
#include "nodes/pointing_device_sensor/drag_sensors.h"
#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "nodes/sound/audio_clip.h"
#include "nodes/sound/buffer_audio_source.h"
#include "nodes/sound/destination.h"
#include "nodes/sound/generated_sources.h"
#include "nodes/sound/live_sources.h"
#include "nodes/sound/processors.h"
#include "nodes/sound/sound.h"
#include "nodes/sound/spatial_sound.h"
#include "nodes/texturing/movie_texture.h"
#include "nodes/time/time_sensor.h"

namespace scenesound::core {
namespace {

using Maker = std::unique_ptr<Node> (*)(Scene&, const NodeType&, MediaLoader&, ScriptHost&);

template <typename Class>
std::unique_ptr<Node> make(Scene& scene, const NodeType& type, MediaLoader& loader,
                           ScriptHost& host)
{
    if constexpr (std::is_base_of_v<MediaSource, Class>) {
        return std::make_unique<Class>(scene, type, loader);
    } else if constexpr (std::is_same_v<Script, Class>) {
        return std::make_unique<Class>(scene, type, host);
    } else {
        return std::make_unique<Class>(scene, type);
    }
}

const NameMap<Maker>& makers()
{
    static const NameMap<Maker> table{
        {"AudioClip", make<AudioClip>},
        {"BufferAudioSource", make<BufferAudioSource>},
        {"ListenerPointSource", make<ListenerPointSource>},
        {"MicrophoneSource", make<MicrophoneSource>},
        {"MovieTexture", make<MovieTexture>},
        {"OscillatorSource", make<OscillatorSource>},
        {"PeriodicWave", make<PeriodicWave>},
        {"StreamAudioSource", make<StreamAudioSource>},

        {"Analyser", make<Analyser>},
        {"BiquadFilter", make<BiquadFilter>},
        {"ChannelMerger", make<ChannelMerger>},
        {"ChannelSelector", make<ChannelSelector>},
        {"ChannelSplitter", make<ChannelSplitter>},
        {"Convolver", make<Convolver>},
        {"Delay", make<Delay>},
        {"DynamicsCompressor", make<DynamicsCompressor>},
        {"Gain", make<AudioNode>},
        {"WaveShaper", make<WaveShaper>},

        {"AudioDestination", make<Destination>},
        {"Sound", make<Sound>},
        {"SpatialSound", make<SpatialSound>},
        {"StreamAudioDestination", make<Destination>},

        {"Inline", make<Inline>},
        {"Script", make<Script>},

        {"CylinderSensor", make<CylinderSensor>},
        {"GeoTouchSensor", make<TouchSensor>},
        {"LoadSensor", make<LoadSensor>},
        {"PlaneSensor", make<PlaneSensor>},
        {"ProximitySensor", make<ProximitySensor>},
        {"SphereSensor", make<SphereSensor>},
        {"TimeSensor", make<TimeSensor>},
        {"TouchSensor", make<TouchSensor>},
        {"VisibilitySensor", make<VisibilitySensor>},

        {"BooleanFilter", make<BooleanFilter>},
        {"BooleanSequencer", make<Sequencer>},
        {"BooleanToggle", make<BooleanToggle>},
        {"BooleanTrigger", make<BooleanTrigger>},
        {"IntegerSequencer", make<Sequencer>},
        {"IntegerTrigger", make<IntegerTrigger>},
        {"TimeTrigger", make<TimeTrigger>},

        {"Anchor", make<Group>},
        {"CADAssembly", make<Group>},
        {"CADFace", make<Group>},
        {"CADLayer", make<Group>},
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
        {"Collision", make<Collision>},
        {"LOD", make<Lod>},
        {"Switch", make<Switch>},

        {"GeoViewpoint", make<Viewpoint>},
        {"OrthoViewpoint", make<Viewpoint>},
        {"Viewpoint", make<Viewpoint>},

        {"Background", make<Background>},
        {"Fog", make<Fog>},
        {"NavigationInfo", make<NavigationInfo>},
        {"TextureBackground", make<Background>},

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
    return name.ends_with("Chaser") || name.ends_with("Damper") || name.ends_with("Interpolator");
}

} // namespace

StandardNodes::StandardNodes(MediaLoader& mediaLoader, ScriptSettings scriptSettings)
    : mediaLoader_(mediaLoader), scriptHost_(scriptSettings)
{
}

const NameMap<NodeType>& StandardNodes::types() const
{
    return standardNodeTypes();
}

std::unique_ptr<Node> StandardNodes::create(Scene& scene, const NodeType& type)
{
    if (const auto maker = makers().find(type.name()); maker != makers().end()) {
        return maker->second(scene, type, mediaLoader_, scriptHost_);
    }
    if (plainTypesMet_.insert(type.name()).second && wouldAffectSound(type)) {
        return std::make_unique<InertNode>(scene, type);
    }
    return std::make_unique<Node>(scene, type);
}

} // namespace scenesound::core
