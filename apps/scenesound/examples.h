#pragma once

namespace scenesound::core::app {

// What ends the help of each subcommand.

inline constexpr const char* generalExamples = R"(Examples:
  scenesound view scenes/village.wrl
  scenesound play scenes/flyby.wrl
  scenesound render scenes/thunder.x3dv -o thunder.flac --duration 10
  scenesound inspect scenes/surround-room.x3d --at 2
  scenesound map scenes/village.wrl -o village.png
  scenesound impulse scenes/concert-hall.x3d -o hall.wav
  scenesound bake scenes/flyby.wrl -o flyby.opus

'scenesound COMMAND --help' lists the options.
Exit status: 0 done (warnings allowed), 1 failed, 2 wrong usage.)";

inline constexpr const char* viewExamples = R"(Examples:
  scenesound view scenes/village.wrl
  scenesound view scenes/flyby.wrl --overlays all --layout binaural
  scenesound view scenes/movie.x3d --screenshot movie.png --at 2 --size 1920x1080

In the window, F1 shows the keys.)";

inline constexpr const char* renderExamples = R"(Examples:
  scenesound render scenes/flyby.wrl -o flyby.wav
  scenesound render scenes/flyby.wrl -o chase.ogg --viewpoint Chase --duration 8
  scenesound render scenes/minimal.wrl -o left.wav --listener 2,0,2,-45
  scenesound render scenes/surround-room.x3d -o room.wav --layout 5.1
  scenesound render scenes/movie.x3d -o pause.wav --duration 5 \
      --send 1:Movie.pauseTime=now --send 2:Movie.resumeTime=now)";

inline constexpr const char* playExamples = R"(Examples:
  scenesound play scenes/stereo-speakers.wrl
  scenesound play scenes/thunder.x3dv --viewpoint Halfway --duration 10
  scenesound play scenes/flyby.wrl --layout binaural
  scenesound play --soundtrack flyby.sss --tracker opentrack://:4242
  scenesound play --test-speakers --layout scenes/dome.json --device jack
  scenesound play scenes/flyby.wrl --layout scenes/10.2.json \
      --stream-to 10.0.0.2=1-6 --stream-to 10.0.0.3=7-12
  scenesound play scenes/village.wrl --shard 1/2 --stream-to 10.0.0.2)";

inline constexpr const char* receiveExamples = R"(Examples:
  scenesound receive --bind 0.0.0.0
  scenesound receive --bind 0.0.0.0 --layout 5.1 --output-delay 12
  scenesound receive --port 5006 --device none -o received.wav

'scenesound play --stream-to' sends to it. What several send is summed.)";

inline constexpr const char* bakeExamples = R"(Examples:
  scenesound bake scenes/flyby.wrl -o flyby.sss --duration 8
  scenesound bake scenes/village.wrl -o village.opus --order 3 --viewpoint Porch
  scenesound bake scenes/tracking/sources.csv -o sources.wav --temperature 5 --humidity 40

play, view and render take the result as --soundtrack.)";

inline constexpr const char* inspectExamples = R"(Examples:
  scenesound inspect scenes/stereo-speakers.wrl
  scenesound inspect scenes/flyby.wrl --at 3 --json
  scenesound inspect scenes/synthesiser.x3dv --graph | dot -Tsvg -o graph.svg)";

inline constexpr const char* mapExamples = R"(Examples:
  scenesound map scenes/village.wrl -o village.png
  scenesound map scenes/flyby.wrl -o flyby.svg --at 3 --height 1.6 --area=-100,-100,100,100)";

inline constexpr const char* impulseExamples = R"(Examples:
  scenesound impulse scenes/concert-hall.x3d -o hall.wav --plot hall.png
  scenesound impulse scenes/concert-hall.x3d -o stage.wav --viewpoint Stage --layout ambix3
  scenesound impulse scenes/two-rooms.x3dv --touch 0:Handle --at 2 --json

It prints RT60, EDT, C80 and the level of each octave.)";

} // namespace scenesound::core::app
