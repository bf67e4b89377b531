#pragma once

#include <cstddef>
#include <cstdint>

namespace scenesound {

/// How the level falls from the inner ellipsoid to the outer, with f the share of the way.
enum class Falloff : std::uint8_t {
    Standard,  ///< -20 f dB.
    Quadratic, ///< 20 ((f - 1)^2 - 1) dB where the inner radius is under a tenth of the outer.
};

enum class Wavefront : std::uint8_t {
    Sphere,
    Ellipsoid, ///< The outer ellipsoid's shape. It has the speed of sound along its longest reach.
};

struct Air {
    double temperature = 20; ///< Degrees Celsius, from -50 to 60.
    double humidity = 70;    ///< Relative, in per cent.
};

/// How sound travels.
struct Propagation {
    bool hasDelay = true;
    bool hasDoppler = true;
    double speedOfSound = 343; ///< Metres a second.
    Wavefront wavefront = Wavefront::Sphere;

    /// Has a node whose `dopplerEnabled` is TRUE keep its Doppler shift even without `hasDoppler`.
    /// With neither delay nor Doppler, that is just what the standard prescribes.
    bool hasPrescribedDoppler = false;

    /// Has the air take away treble with distance, as ISO 9613-1 gives it.
    bool hasAirAbsorption = false;
    Air air = {};

    /// Has the scene's shapes stand in the way. What is heard then passes through them, and bends
    /// round them; each of the two can be left out.
    bool hasOcclusion = false;
    bool hasTransmission = true;
    bool hasDiffraction = true;

    /// Has the shapes give echoes of first and second order, and the reverberation after those.
    bool hasReflections = false;
    bool hasReverberation = false;

    /// What tracing for all these may spend, on the scene thread, for each second of sound.
    double raysPerSecond = 1e6;
};

/// How a sound is shared among loudspeakers.
enum class PanningMethod : std::uint8_t { Vbap, Pairwise, Ambisonic1, Ambisonic2, Allrad };

/// How much an untrusted scene may ask for.
struct Limits {
    std::size_t fileMebibytes = 512; ///< A scene file, after unzipping.
    std::size_t nesting = 500;
    std::size_t expansionDepth = 32; ///< Inlines and prototypes within each other.
    std::size_t nodes = 10'000'000;
    std::size_t soundPaths = 1'000'000;
    double scriptSeconds = 1;          ///< Of processor time, for one call.
    std::size_t scriptMebibytes = 64;  ///< What one script may hold.
    std::size_t graphMebibytes = 1024; ///< For the delay lines and the like of an audio graph.
};

} // namespace scenesound
