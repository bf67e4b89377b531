#include "apps/scenesound/head_arguments.h"

#include "apps/scenesound/console.h"
#include "apps/scenesound/option_kinds.h"
#include "renderer/tracking/tracker_address.h"

namespace scenesound::core::app {
namespace {

Playlist::Switch parseSwitch(const std::string& text, const Playlist& playlist)
{
    const std::size_t colon = text.find(':');
    const std::vector<double> time = parseNumbers(text.substr(0, colon));
    if (colon == std::string::npos || time.size() != 1 || time.front() < 0) {
        throw ArgumentError("--switch takes seconds and a soundtrack, as in 30:2, and not " +
                            inQuotes(text));
    }
    return {time.front(), playlist.find(text.substr(colon + 1))};
}

std::string counted(std::size_t count, const std::string& thing)
{
    return std::to_string(count) + " " + thing + (count == 1 ? "" : "s");
}

} // namespace

CLI::Option& HeadArguments::addTo(CLI::App& command)
{
    command.option_defaults()->group("Head tracking")->always_capture_default(false);

    CLI::Option* tracker =
        command
            .add_option("--tracker", tracker_.address,
                        "vrpn://NAME@HOST[:PORT], opentrack://:4242, osc://:4001, or a CSV file of "
                        "time,yaw,pitch,roll,x,y,z")
            ->type_name("ADDRESS|FILE");
    command
        .add_option("--tracker-axes", tracker_.axes,
                    "Its axes that point right, up and back; with z upwards, x,z,-y")
        ->type_name("A,A,A")
        ->needs(tracker);
    command
        .add_option("--tracker-invert", tracker_.inverted,
                    "Those of yaw,pitch,roll,x,y,z that run the wrong way")
        ->type_name("LIST")
        ->needs(tracker);
    command
        .add_option("--tracker-scale", tracker_.scale,
                    "A factor on its positions; 0 keeps the head in its place")
        ->check(between(0, 1e6))
        ->type_name("FACTOR")
        ->needs(tracker);
    command.add_option("--tracker-sensor", tracker_.sensor, "Of a VRPN device. Default: 0")
        ->check(between(0, 1e6))
        ->type_name("N")
        ->needs(tracker);
    command
        .add_flag("--recentre,--recenter", tracker_.recentresAtStart,
                  "Take the first pose for straight ahead")
        ->needs(tracker);

    command.option_defaults()->group("Soundtracks");
    CLI::Option* soundtrack =
        command
            .add_option("--soundtrack", soundtracks_,
                        "Play what bake has made, alone or under the scene. Of several, the first")
            ->type_name("FILE")
            ->allow_extra_args(false);
    command
        .add_option("--switch", switches_,
                    "At S seconds go on in another soundtrack: its number, its name, or none")
        ->type_name("S:NAME")
        ->allow_extra_args(false)
        ->needs(soundtrack);
    command
        .add_option("--crossfade", crossfade_,
                    "From one baked orientation to the next. Default: " +
                        std::to_string(Playlist::usualCrossfade))
        ->check(between(0, 44100))
        ->type_name("SAMPLES")
        ->needs(soundtrack);
    command.add_flag("--loop", loops_, "Start each soundtrack again at its end")->needs(soundtrack);
    return *soundtrack;
}

std::shared_ptr<Playlist> HeadArguments::openPlaylist() const
{
    if (soundtracks_.empty()) {
        return nullptr;
    }

    auto playlist = Playlist::open(
        std::vector<std::filesystem::path>(soundtracks_.begin(), soundtracks_.end()));
    playlist->crossfade = crossfade_;
    playlist->loops = loops_;
    for (const std::string& text : switches_) {
        playlist->switches.push_back(parseSwitch(text, *playlist));
    }
    std::ranges::stable_sort(playlist->switches, {}, &Playlist::Switch::time);
    return playlist;
}

bool HeadArguments::hasLiveTracker() const
{
    return TrackerAddress::parse(tracker_.address).has_value();
}

void HeadArguments::track(EngineSettings& settings) const
{
    if (!tracker_.address.empty()) {
        settings.track(tracker_);
    }
}

void reportTracker(const EngineSettings& settings)
{
    if (const auto& tracker = settings.mix.tracker; tracker && tracker->isLive()) {
        const TrackerStatus status = tracker->statusAt(0);
        note("the tracker sent " + counted(status.poses, "pose") + "; dropped " +
             counted(status.droppedPackets, "bad packet"));
    }
}

} // namespace scenesound::core::app
