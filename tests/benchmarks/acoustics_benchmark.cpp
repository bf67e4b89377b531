#include "renderer/acoustics/acoustics.h"
#include "renderer/engine/world.h"
#include "renderer/native/native_renderer.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/support/scratch_directory.h"
#include "tests/support/signal.h"

#include <benchmark/benchmark.h>

#include <random>
#include <sstream>

namespace scenesound::core::test {
namespace {

constexpr int roomsInRow = 4;
constexpr double roomSide = 10;
constexpr int wanderingSounds = 64;

/// A face of 2 n^2 triangles from a corner along two sides, with ripples of that depth.
void writeTiledFace(std::ostream& scene, const Vector3& corner, const Vector3& across,
                    const Vector3& along, int tiles, double ripple)
{
    const Vector3 normal = across.cross(along).normalized();
    scene << "Shape { geometry IndexedFaceSet { solid FALSE coord Coordinate { point [\n";
    for (int index = 0; index < (tiles + 1) * (tiles + 1); ++index) {
        const double x = static_cast<double>(index % (tiles + 1)) / tiles;
        const double y = std::floor(index / (tiles + 1.0)) / tiles;
        const Vector3 point =
            corner + x * across + y * along + ripple * std::sin(9 * x) * std::sin(7 * y) * normal;
        scene << point.x() << ' ' << point.y() << ' ' << point.z() << ",\n";
    }
    scene << "] } coordIndex [\n";
    for (int tile = 0; tile < tiles * tiles; ++tile) {
        const int first = tile + tile / tiles;
        scene << first << ' ' << first + 1 << ' ' << first + tiles + 2 << ' ' << first + tiles + 1
              << " -1\n";
    }
    scene << "] } }\n";
}

/// Sixteen rooms, each with a floor, a rippled ceiling and two rippled screens, and a doorway in
/// each inner wall. No two faces share their geometry. Returns the number of triangles.
int writeBuilding(std::ostream& scene, int triangles)
{
    constexpr int faces = 6 * roomsInRow * roomsInRow + 2;
    const int tiles = static_cast<int>(std::ceil(std::sqrt(triangles / (2.0 * faces))));
    const Vector3 x(roomSide, 0, 0);
    const Vector3 z(0, 0, roomSide);
    const Vector3 up(0, 3.5, 0);

    for (int column = 0; column < roomsInRow; ++column) {
        for (int row = 0; row < roomsInRow; ++row) {
            const Vector3 corner = column * x + row * z;
            writeTiledFace(scene, corner, x, z, tiles, 0);
            writeTiledFace(scene, corner + up, x, z, tiles, 0.1);
            writeTiledFace(scene, corner, (row > 0 ? 0.85 : 1) * x, up, tiles, 0);
            writeTiledFace(scene, corner, (column > 0 ? 0.85 : 1) * z, up, tiles, 0);
            writeTiledFace(scene, corner + 0.2 * x + 0.3 * z, 0.2 * x + 0.1 * z, 0.6 * up, tiles,
                           0.2);
            writeTiledFace(scene, corner + 0.6 * x + 0.4 * z, 0.2 * z, 0.6 * up, tiles, 0.2);
        }
    }
    writeTiledFace(scene, roomsInRow * x, roomsInRow * z, up, tiles, 0);
    writeTiledFace(scene, roomsInRow * z, roomsInRow * x, up, tiles, 0);
    return 2 * tiles * tiles * faces;
}

void writeWandering(std::ostream& scene, const std::string& name, const Vector3& from,
                    const Vector3& to, double period)
{
    scene << "DEF " << name << "Clock TimeSensor { loop TRUE cycleInterval " << period << " }\n"
          << "DEF " << name << "Path PositionInterpolator { key [0 0.5 1] keyValue ["
          << from.transpose() << ", " << to.transpose() << ", " << from.transpose() << "] }\n"
          << "ROUTE " << name << "Clock.fraction_changed TO " << name << "Path.set_fraction\n"
          << "ROUTE " << name << "Path.value_changed TO " << name << ".translation\n";
}

/// The listener walks through a doorway and back, a door slides, and all sounds wander within
/// earshot: half in the listener's two rooms, and half anywhere.
void writeLife(std::ostream& scene)
{
    scene << "DEF Walker Transform { children Viewpoint { position 0 0 0 } }\n"
          << "DEF Door Transform { children Shape { geometry Box { size 1.5 3.5 0.05 } } }\n";
    writeWandering(scene, "Walker", {14, 1.6, 19.2}, {26, 1.6, 19.2}, 16);
    writeWandering(scene, "Door", {19.25, 1.75, 10}, {17.75, 1.75, 10}, 4);

    std::mt19937 generator(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    std::uniform_real_distribution<double> share;
    for (int index = 0; index < wanderingSounds; ++index) {
        const Box3 range = index % 2 == 0 ? Box3(Vector3(10.5, 1, 10.5), Vector3(29.5, 2, 19.5))
                                          : Box3(Vector3(1, 1, 1), Vector3(39, 2, 39));
        const auto somewhere = [&]() -> Vector3 {
            const Vector3 shares{share(generator), share(generator), share(generator)};
            return range.min() + shares.cwiseProduct(range.sizes());
        };
        const std::string name = "Sound" + std::to_string(index);
        scene << "DEF " << name
              << " Transform { children Sound { intensity 0.05 minFront 2 minBack 2 "
              << "maxFront 80 maxBack 80 source AudioClip { url \"noise.wav\" loop TRUE } } }\n";
        const Vector3 from = somewhere();
        const Vector3 to = somewhere();
        writeWandering(scene, name, from, to, (to - from).norm());
    }
}

/// That building with `--accuracy full`, and a stopwatch on each of the two threads' work.
class BusyBuilding { // NOLINT(clang-analyzer-optin.performance.Padding): there are only two
public:
    BusyBuilding(int leastTriangles, const MixSettings& settings) : renderer_(settings)
    {
        std::ostringstream scene;
        triangles = writeBuilding(scene, leastTriangles);
        writeLife(scene);
        scratch_.writeWave("noise.wav", {noise(2, 44100, 1)});
        const std::filesystem::path file = scratch_.writeScene(scene.str());
        loading.time([&] { world_.emplace(file, WorldSettings(), diagnostics_, &renderer_); });
    }

    void runFor(double seconds)
    {
        Mixer& mixer = renderer_.mixer();
        std::vector<float> samples(mixer.samplesPerBlock());
        for (std::size_t done = 0; done < mixer.format().blocksIn(seconds); ++done) {
            stepping.time([&] { world_->advanceTo(mixer.format().startOf(++steps_)); });
            while (mixer.renderedBlocks() < renderer_.plannedBlocks()) {
                mixing.time([&] { mixer.render(samples); });
            }
        }
    }

    [[nodiscard]] const Acoustics& acoustics() const { return *renderer_.acoustics(); }
    [[nodiscard]] double elapsed() const { return renderer_.time(); }

    int triangles = 0;
    Stopwatch loading;
    Stopwatch stepping;
    Stopwatch mixing;

private:
    ScratchDirectory scratch_;
    Diagnostics diagnostics_;
    NativeRenderer renderer_;
    std::optional<World> world_;
    std::int64_t steps_ = 0;
};

/// The two buildings take turns, so that they meet the same machine.
void acoustics(benchmark::State& state, const char* layout)
{
    MixSettings settings;
    settings.layout = layoutNamed(layout).value();
    settings.propagation = {.hasAirAbsorption = true,
                            .hasOcclusion = true,
                            .hasReflections = true,
                            .hasReverberation = true};
    BusyBuilding small(100'000, settings);
    BusyBuilding large(10 * small.triangles, settings);

    double paths = 0;
    for ([[maybe_unused]] auto turn : state) {
        small.runFor(0.5);
        large.runFor(0.5);
        for (const auto& ticket : small.acoustics().tickets()) {
            paths += static_cast<double>(ticket->traced().paths().size());
        }
    }

    double traces = 0;
    for (const auto& ticket : small.acoustics().tickets()) {
        traces += static_cast<double>(ticket->traced().revision());
    }
    state.counters = {
        {"triangles", small.triangles},
        {"sceneThreadLoad", small.stepping.seconds() / small.elapsed()},
        {"audioThreadLoad", small.mixing.seconds() / small.elapsed()},
        {"worstStepInBlocks", small.stepping.worst() / settings.format.duration()},
        {"raysPerSecond", static_cast<double>(small.acoustics().rayCount()) / small.elapsed()},
        {"tracesPerSecondAndSource", traces / wanderingSounds / small.elapsed()},
        {"sidePaths", paths / static_cast<double>(state.iterations())},
        {"tenfoldTriangles", large.triangles},
        {"tenfoldStepRatio", large.stepping.seconds() / small.stepping.seconds()},
        {"tenfoldLoadSeconds", large.loading.seconds()}};
}

BENCHMARK_CAPTURE(acoustics, stereo, "stereo")->Iterations(32)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(acoustics, binaural, "binaural")->Iterations(32)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace scenesound::core::test
