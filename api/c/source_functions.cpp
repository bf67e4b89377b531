// The functions of scenesound.h that play a source and shape its level.

#include "api/c/engine_table.h"

using namespace scenesound;
using namespace scenesound::detail;

namespace {

using core::DistanceLaw;
using core::FreeSound;

constexpr double greatestGain = 1e4;
constexpr double leastLength = 1e-6;
constexpr double greatestLength = 1e12;

template <typename MakeLaw>
scenesound_result setLaw(scenesound_source source, double reference, const MakeLaw& makeLaw)
{
    return withSource(source, [&](HostSource& found) {
        checked("reference", reference, 0, greatestLength);
        found.sound.setLaw(makeLaw());
    });
}

DistanceLaw inverseLaw(double reference, double rolloff, double lowestGain, double highestGain)
{
    checked("reference", reference, leastLength, greatestLength);
    checked("rolloff", rolloff, 0, 1e6);
    checked("min_gain", lowestGain, 0, greatestGain);
    checked("max_gain", highestGain, lowestGain, core::never);
    return DistanceLaw::inverse(reference, rolloff, lowestGain,
                                std::min(highestGain, greatestGain));
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): the parameters have the header's names

scenesound_result scenesound_find_source(scenesound_engine engine, const char* name,
                                         scenesound_source* source)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        *required(source, "source") = {};
        *source = {engine, shared.sources().find(required(name, "name"))};
    });
}

scenesound_result scenesound_source_destroy(scenesound_source source)
{
    return withEngine(source.engine,
                      [&](SharedEngine& shared) { shared.sources().removeSource(source.id); });
}

scenesound_result scenesound_source_play(scenesound_source source)
{
    return withSource(source, [](HostSource& found) {
        const FreeSound::State state = found.sound.state();
        if (state == FreeSound::State::Stopped) {
            // A source that is used again in another place has not travelled there.
            found.pose.glide.jumpTo(found.pose.glide.target());
        }
        if (!found.stream || state != FreeSound::State::Playing) {
            found.sound.play();
        }
    });
}

scenesound_result scenesound_source_pause(scenesound_source source)
{
    return withSource(source, [](HostSource& found) { found.sound.pause(); });
}

scenesound_result scenesound_source_stop(scenesound_source source)
{
    return withSource(source, [](HostSource& found) {
        found.sound.stop();
        if (found.stream) {
            // What is on its way still reads the old one.
            found.stream =
                std::make_shared<core::PushedClip>(found.stream->rate(), found.stream->channels());
            found.sound.setClip(found.stream);
        }
    });
}

scenesound_result scenesound_source_get_state(scenesound_source source, scenesound_state* state)
{
    return withSource(source, [&](HostSource& found) {
        *required(state, "state") = static_cast<scenesound_state>(found.sound.state());
    });
}

scenesound_result scenesound_source_set_loop(scenesound_source source, int loops)
{
    return withSource(source, [&](HostSource& found) { found.sound.setLooping(loops != 0); });
}

scenesound_result scenesound_source_set_gain(scenesound_source source, double gain)
{
    return withSource(source, [&](HostSource& found) {
        found.sound.setGain(checked("gain", gain, 0, greatestGain));
    });
}

scenesound_result scenesound_source_set_pitch(scenesound_source source, double pitch)
{
    return withSource(source, [&](HostSource& found) {
        found.sound.setPitch(checked("pitch", pitch, 1.0 / 64, 64));
    });
}

scenesound_result scenesound_source_set_spatialized(scenesound_source source, int is_spatialized)
{
    return withEngine(source.engine, [&](SharedEngine& shared) {
        shared.sources().setSpatialized(source.id, is_spatialized != 0);
    });
}

scenesound_result scenesound_source_set_ellipsoids(scenesound_source source, double min_front,
                                                   double min_back, double max_front,
                                                   double max_back)
{
    return withSource(source, [&](HostSource& found) {
        const core::Extent inner{checked("min_front", min_front, 0, greatestLength),
                                 checked("min_back", min_back, 0, greatestLength)};
        const core::Extent outer{checked("max_front", max_front, min_front, greatestLength),
                                 checked("max_back", max_back, min_back, greatestLength)};
        found.sound.setEllipsoids(inner, outer);
    });
}

scenesound_result scenesound_source_set_inverse_law(scenesound_source source, double reference,
                                                    double rolloff, double min_gain,
                                                    double max_gain)
{
    return setLaw(source, reference,
                  [&] { return inverseLaw(reference, rolloff, min_gain, max_gain); });
}

scenesound_result scenesound_source_set_clamped_inverse_law(scenesound_source source,
                                                            double reference, double rolloff,
                                                            double min_distance,
                                                            double max_distance)
{
    return setLaw(source, reference, [&] {
        DistanceLaw law = inverseLaw(reference, rolloff, 0, greatestGain);
        law.leastDistance = checked("min_distance", min_distance, 0, greatestLength);
        law.greatestDistance = checked("max_distance", max_distance, min_distance, core::never);
        return law;
    });
}

scenesound_result scenesound_source_set_linear_law(scenesound_source source, double reference,
                                                   double falloff_distance)
{
    return setLaw(source, reference, [&] {
        return DistanceLaw::linear(
            reference, 1 / checked("falloff_distance", falloff_distance, leastLength, core::never));
    });
}

scenesound_result scenesound_source_set_factor_law(scenesound_source source, double reference,
                                                   double falloff_factor)
{
    return setLaw(source, reference, [&] {
        return DistanceLaw::linear(reference,
                                   checked("falloff_factor", falloff_factor, 0, 1 / leastLength));
    });
}

scenesound_result scenesound_source_set_no_law(scenesound_source source)
{
    return scenesound_source_set_factor_law(source, 1, 0);
}

scenesound_result scenesound_source_set_cone(scenesound_source source, double inner_angle,
                                             double outer_angle, double outer_gain)
{
    return withSource(source, [&](HostSource& found) {
        found.sound.setCone(
            {checked("inner_angle", inner_angle, 0, 360) / 180 * std::numbers::pi,
             checked("outer_angle", outer_angle, inner_angle, 360) / 180 * std::numbers::pi,
             checked("outer_gain", outer_gain, 0, 1)});
    });
}

// NOLINTEND(readability-identifier-naming)
