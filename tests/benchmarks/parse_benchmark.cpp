#include "renderer/engine/world.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/support/process.h"
#include "tests/support/scratch_directory.h"

#include <benchmark/benchmark.h>

#include <fstream>
#include <iomanip>
#include <random>

namespace scenesound::test {
namespace {

/// Triangle meshes as an exporter writes them: points to five places, normals, and indices.
void writeMeshes(const std::filesystem::path& file, int meshCount, int pointCount)
{
    std::mt19937 random(1);
    std::uniform_real_distribution<double> coordinate(-1, 1);
    std::ofstream out(file);
    out << std::fixed << std::setprecision(5) << "#VRML V2.0 utf8\n";

    const auto writeVectors = [&](double size) {
        for (int point = 0; point < pointCount; ++point) {
            out << "    " << size * coordinate(random) << ' ' << size * coordinate(random) << ' '
                << size * coordinate(random) << ",\n";
        }
    };
    for (int mesh = 0; mesh < meshCount; ++mesh) {
        out << "Shape { geometry IndexedFaceSet {\n  coord Coordinate { point [\n";
        writeVectors(100);
        out << "  ] }\n  normal Normal { vector [\n";
        writeVectors(1);
        out << "  ] }\n  coordIndex [\n";
        for (int face = 0; face < 2 * pointCount; ++face) {
            out << "    " << face / 2 << ", " << (face / 2 + 1) % pointCount << ", "
                << random() % static_cast<unsigned>(pointCount) << ", -1,\n";
        }
        out << "  ] } }\n";
    }
}

/// From the file to a running world with its SoundTree.
void timeLoading(const std::filesystem::path& file, Stopwatch& stopwatch)
{
    Diagnostics diagnostics;
    std::optional<World> world;
    stopwatch.time([&] { world.emplace(file, WorldSettings(), diagnostics, nullptr); });
}

void parseGeometry(benchmark::State& state)
{
    ScratchDirectory scratch;
    const auto file = scratch / "meshes.wrl";
    const auto meshCount = static_cast<int>(state.range(0));
    writeMeshes(file, meshCount, 1'000'000 / meshCount);
    const auto size = static_cast<double>(file_size(file));

    // A child's peak counts that of this process, so these come before it loads anything.
    const auto peak = static_cast<double>(runScenesound({"inspect", file}).peakBytes);

    // The yardstick is the C library, converting the same text's numbers and keeping none.
    Stopwatch loading;
    Stopwatch converting;
    const std::string text = readFile(file);
    while (state.KeepRunning()) {
        timeLoading(file, loading);
        converting.time([&] {
            for (const char* next = text.c_str(); *next != '\0';) {
                char* end = nullptr;
                benchmark::DoNotOptimize(std::strtod(next, &end));
                next = end != next ? end : next + 1;
            }
        });
    }

    state.counters["MB"] = size / 1e6;
    state.counters["MB_per_s"] =
        size / 1e6 * static_cast<double>(state.iterations()) / loading.seconds();
    state.counters["times_strtod"] = converting.seconds() / loading.seconds();
    state.counters["memory_over_size"] = peak / size;
}

BENCHMARK(parseGeometry)
    ->ArgName("meshes")
    ->Arg(1)
    ->Arg(500)
    ->Iterations(3)
    ->Unit(benchmark::kSecond);

using Writer = void (*)(std::ostream&, int index);

void writeNode(std::ostream& out, int index)
{
    out << "Transform { translation " << index % 1000
        << " 0 0 children Shape { geometry Box {} } }\n";
}

void writeName(std::ostream& out, int index)
{
    out << "DEF Name" << 1'000'000 + index << " Group { children USE Name" << 1'000'000 + index / 2
        << " }\n";
}

/// Each new node has a route from one hub, and one from the node before it.
void writeRoutes(std::ostream& out, int index)
{
    const int name = 1'000'000 + index;
    out << "DEF T" << name << " Transform {}\nROUTE T1000000.scale TO T" << name
        << ".scale\nROUTE T" << std::max(name - 1, 1'000'000) << ".center TO T" << name
        << ".center\n";
}

void parseTenTimesAsMany(benchmark::State& state, Writer write)
{
    constexpr int fewer = 50'000;
    ScratchDirectory scratch;
    for (const int count : {fewer, 10 * fewer}) {
        std::ofstream out(scratch / std::to_string(count));
        out << "#VRML V2.0 utf8\n";
        for (int index = 0; index < count; ++index) {
            write(out, index);
        }
    }

    Stopwatch few;
    Stopwatch many;
    while (state.KeepRunning()) {
        timeLoading(scratch / std::to_string(fewer), few);
        timeLoading(scratch / std::to_string(10 * fewer), many);
    }
    state.counters["ms_for_50000"] = 1e3 * few.seconds() / static_cast<double>(state.iterations());
    state.counters["ratio"] = many.seconds() / few.seconds();
}

BENCHMARK_CAPTURE(parseTenTimesAsMany, nodes, writeNode)->Iterations(5)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(parseTenTimesAsMany, names, writeName)->Iterations(5)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(parseTenTimesAsMany, routes, writeRoutes)
    ->Iterations(5)
    ->Unit(benchmark::kSecond);

} // namespace
} // namespace scenesound::test
