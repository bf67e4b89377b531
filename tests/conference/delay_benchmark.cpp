#include "tests/conference/telephones.h"

#include <benchmark/benchmark.h>

#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <random>
#include <thread>

namespace scenesound::core::test {
namespace {

using WallMoment = std::chrono::steady_clock::time_point;

/// Reads what OpenAL's wave driver writes to a pipe, until that is closed. Returns the moments at
/// which a sound has come out after a silence.
std::vector<WallMoment> onsetsInPipe(const std::filesystem::path& pipe)
{
    constexpr std::size_t headerSize = 68;
    constexpr std::size_t leastSilence = 10000;

    std::vector<WallMoment> onsets;
    std::ifstream stream(pipe, std::ios::binary);
    stream.ignore(headerSize);
    std::size_t silence = 0;
    for (float sample = 0; stream.read(reinterpret_cast<char*>(&sample), sizeof sample);) {
        const bool isLoud = std::abs(sample) > 0.02F;
        if (isLoud && silence > leastSilence) {
            onsets.push_back(std::chrono::steady_clock::now());
        }
        silence = isLoud ? 0 : silence + 1;
    }
    return onsets;
}

/// Sends a pip every 26 packets, each packet up to so many milliseconds late. Returns when the pips
/// were due, plus the mean of that lateness, which is the network's part.
std::vector<WallMoment> sendPips(HandMadePhone& phone, std::int64_t jitter)
{
    constexpr std::uint16_t packets = 26 * 20;
    const Signal pip = sine(1000, 0.02, 8000);
    const Signal silence = constant(0, 0.02, 8000);

    std::mt19937 chance(1);
    std::uniform_int_distribution<std::int64_t> lateness(0, 1000 * jitter);
    const WallMoment start = std::chrono::steady_clock::now();
    std::multimap<WallMoment, std::uint16_t> schedule;
    std::vector<WallMoment> pips;
    for (std::uint16_t number = 0; number < packets; ++number) {
        const WallMoment due = start + std::chrono::milliseconds(20 * number);
        schedule.emplace(due + std::chrono::microseconds(lateness(chance)), number);
        if (number % 26 == 13) {
            pips.push_back(due + std::chrono::microseconds(500 * jitter));
        }
    }

    for (const auto& [moment, number] : schedule) {
        std::this_thread::sleep_until(moment);
        phone.speak(number, (number % 26 == 13 ? pip : silence).samples);
    }
    return pips;
}

/// From the arrival of a packet until OpenAL has put out its first sample. Its usual period is 1024
/// frames.
void conferenceDelay(benchmark::State& state)
{
    while (state.KeepRunning()) {
        ScratchDirectory scratch;
        const std::filesystem::path pipe = scratch / "played";
        mkfifo(pipe.c_str(), S_IRWXU);
        const std::string configuration = scratch.write(
            "alsoft.conf", "[general]\nchannels=stereo\nsample-type=float32\nfrequency=48000\n"
                           "period_size=" +
                               std::to_string(state.range(1)) + "\n[wave]\nfile=" + pipe.string() +
                               "\n");

        std::vector<WallMoment> onsets;
        std::jthread listener([&] { onsets = onsetsInPipe(pipe); });
        RunningConference conference("--latency " + std::to_string(state.range(2)),
                                     "ALSOFT_DRIVERS=wave ALSOFT_CONF=" + configuration);
        HandMadePhone phone("desk", conference.port());
        phone.invite(phone.describe("8"));
        const std::vector<WallMoment> pips = sendPips(phone, state.range(0));
        conference.finish();
        listener.join();

        std::vector<double> delays;
        for (const WallMoment pip : pips) {
            if (const auto onset = std::ranges::lower_bound(onsets, pip); onset != onsets.end()) {
                delays.push_back(std::chrono::duration<double, std::milli>(*onset - pip).count());
            }
        }
        if (delays.size() < pips.size() / 2) {
            state.SkipWithError(conference.log().c_str());
            return;
        }
        std::ranges::sort(delays);
        state.counters["median_ms"] = delays[delays.size() / 2];
        state.counters["90th_percentile_ms"] = delays[delays.size() * 9 / 10];
    }
}

BENCHMARK(conferenceDelay)
    ->ArgNames({"jitter_ms", "period", "latency_ms"})
    ->Args({0, 1024, 30})
    ->Args({40, 1024, 30})
    ->Args({0, 256, 15})
    ->Args({40, 256, 15})
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

} // namespace
} // namespace scenesound::core::test
