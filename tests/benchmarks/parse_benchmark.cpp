#include "tests/benchmarks/stopwatch.h"
#include "tests/support/process.h"
#include "tests/support/scratch_directory.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <random>

namespace scenesound::core::test {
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

/// Each load has a process of its own. In a shared one, a small scene would find its memory paged
/// in already, and a large one would not.
class Loads {
public:
    explicit Loads(std::filesystem::path file) : file_(std::move(file)) {}

    void addOne()
    {
        const auto output = file_.parent_path() / "out.wav";
        const ProcessResult run =
            runScenesound({"render", file_, "-o", output, "--duration", "0.01"});
        if (run.status != 0) {
            throw std::runtime_error(run.errors);
        }
        seconds_.push_back(run.processorSeconds);
        peakBytes_ = std::max(peakBytes_, run.peakBytes);
    }

    [[nodiscard]] double medianSeconds() const
    {
        std::vector<double> sorted = seconds_;
        std::ranges::sort(sorted);
        return sorted[sorted.size() / 2];
    }

    [[nodiscard]] double peakBytes() const { return static_cast<double>(peakBytes_); }

private:
    std::filesystem::path file_;
    std::vector<double> seconds_;
    std::size_t peakBytes_ = 0;
};

/// The yardstick: the C library converts the numbers of each line, and keeps none.
void convertNumbers(const std::filesystem::path& file)
{
    std::ifstream text(file);
    for (std::string line; std::getline(text, line);) {
        for (const char* next = line.c_str(); *next != '\0';) {
            char* end = nullptr;
            benchmark::DoNotOptimize(std::strtod(next, &end));
            next = end != next ? end : next + 1;
        }
    }
}

/// The time and the memory are those of the whole command.
void parseGeometry(benchmark::State& state)
{
    ScratchDirectory scratch;
    const auto file = scratch / "meshes.wrl";
    const auto meshCount = static_cast<int>(state.range(0));
    writeMeshes(file, meshCount, 1'000'000 / meshCount);
    const auto size = static_cast<double>(file_size(file));

    Loads loads(file);
    Stopwatch converting;
    while (state.KeepRunning()) {
        loads.addOne();
        converting.time([&] { convertNumbers(file); });
    }

    state.counters["MB"] = size / 1e6;
    state.counters["MB_per_s"] = size / 1e6 / loads.medianSeconds();
    state.counters["times_strtod"] =
        converting.seconds() / static_cast<double>(state.iterations()) / loads.medianSeconds();
    state.counters["memory_over_size"] = loads.peakBytes() / size;
}

BENCHMARK(parseGeometry)
    ->ArgName("meshes")
    ->Arg(1)
    ->Arg(500)
    ->Arg(20000)
    ->Iterations(5)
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

/// The time of an empty scene is taken off both.
void parseTenTimesAsMany(benchmark::State& state, Writer write)
{
    constexpr int fewer = 50'000;
    ScratchDirectory scratch;
    for (const int count : {0, fewer, 10 * fewer}) {
        std::ofstream out(scratch / std::to_string(count));
        out << "#VRML V2.0 utf8\n";
        for (int index = 0; index < count; ++index) {
            write(out, index);
        }
    }

    Loads none(scratch / "0");
    Loads few(scratch / std::to_string(fewer));
    Loads many(scratch / std::to_string(10 * fewer));
    while (state.KeepRunning()) {
        for (Loads* loads : {&none, &few, &many}) {
            loads->addOne();
        }
    }
    const double secondsForFew = few.medianSeconds() - none.medianSeconds();
    state.counters["ms_for_50000"] = 1e3 * secondsForFew;
    state.counters["ratio"] = (many.medianSeconds() - none.medianSeconds()) / secondsForFew;
}

BENCHMARK_CAPTURE(parseTenTimesAsMany, nodes, writeNode)->Iterations(9)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(parseTenTimesAsMany, names, writeName)->Iterations(9)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(parseTenTimesAsMany, routes, writeRoutes)
    ->Iterations(9)
    ->Unit(benchmark::kSecond);

} // namespace
} // namespace scenesound::core::test
