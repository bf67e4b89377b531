#include "tests/benchmarks/swarm.h"

#include "renderer/engine/world.h"

#include <iomanip>
#include <random>
#include <sstream>

namespace scenesound::core::test {
namespace {

constexpr double clipDuration = 2;

void writeSound(std::ostream& scene, const Vector3& place, std::size_t clip, double clipOffset)
{
    scene << "DEF Carrier Transform { translation " << place.transpose() << " children Sound {"
          << " intensity 0.02 maxFront 200 maxBack 200"
          << " source AudioClip { loop TRUE url \"" << clip << ".wav\""
          << " startTime " << offlineLoadTime - clipOffset << " } } }\n";
}

void writeAnimation(std::ostream& scene, const Flight& flight, std::string_view target)
{
    scene << "DEF Clock TimeSensor { loop TRUE cycleInterval " << flight.period << " }\n"
          << "DEF Path PositionInterpolator { key [0 0.5 1] keyValue [" << flight.from.transpose()
          << ", " << flight.to.transpose() << ", " << flight.from.transpose() << "] }\n"
          << "ROUTE Clock.fraction_changed TO Path.set_fraction\n"
          << "ROUTE Path.value_changed TO " << target << "\n";
}

} // namespace

Vector3 Flight::positionAt(double time) const
{
    return from + (1 - std::abs(1 - 2 * std::fmod(time / period, 1))) * (to - from);
}

Vector3 Flight::velocityAt(double time) const
{
    return (std::fmod(time / period, 1) < 0.5 ? 2 : -2) / period * (to - from);
}

Swarm::Swarm(std::size_t voices)
{
    for (unsigned seed = 0; seed < 16; ++seed) {
        clips.push_back(noise(clipDuration, 44100, seed));
    }

    std::mt19937 generator(1);
    const auto uniform = [&](double least, double most) {
        return std::uniform_real_distribution(least, most)(generator);
    };
    for (std::size_t voice = 0; voice < voices; ++voice) {
        const Vector3 from{uniform(-60, -20), uniform(-5, 5), uniform(-50, 50)};
        const Vector3 to{uniform(20, 60), uniform(-5, 5), uniform(-50, 50)};
        flights.push_back({from, to, 2 * (to - from).norm() / uniform(5, 25), voice % clips.size(),
                           uniform(0, clipDuration)});
    }
}

std::filesystem::path Swarm::writeScene(ScratchDirectory& scratch) const
{
    for (std::size_t clip = 0; clip < clips.size(); ++clip) {
        scratch.writeWave(std::to_string(clip) + ".wav", {clips[clip]});
    }

    std::ostringstream scene;
    scene << std::setprecision(15) << "DEF Eye Viewpoint { position 0 0 0 }\n";
    if (listenerWalks) {
        writeAnimation(scene, {{0, 0, 0}, {0, 0, -15}, 20}, "Eye.position");
    }

    for (const Flight& flight : flights) {
        writeSound(scene, flight.from, flight.clip, flight.clipOffset);
        writeAnimation(scene, flight, "Carrier.translation");
    }

    // On a spiral that starts 50 m beyond their range.
    for (std::size_t index = 0; index < distantSounds; ++index) {
        const auto turn = static_cast<double>(index);
        const Vector3 place = (250 + turn / 10) * Vector3(std::cos(turn), 0, std::sin(turn));
        writeSound(scene, place, index % clips.size(), std::fmod(turn * 0.618, clipDuration));
    }
    return scratch.writeScene(scene.str());
}

} // namespace scenesound::core::test
