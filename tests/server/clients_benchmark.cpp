#include "tests/server/osc_text.h"
#include "tests/server/served_process.h"

#include <benchmark/benchmark.h>

#include <unistd.h>

#include <cmath>
#include <deque>
#include <fstream>
#include <sstream>
#include <thread>

namespace scenesound::core::test {
namespace {

constexpr int servedClients = 64;
constexpr int sourcesOfServedClient = 4;
constexpr int servedMessagesPerSecond = 10'000;
constexpr int servedSeconds = 60;

/// A voice keeps ten seconds of its past, so memory is flat only after those.
constexpr int servedWarmUpSeconds = 20;

/// A tone that stands still, far above the others. Any gap or skip shows in its level.
constexpr double pilotFrequency = 10'000;
constexpr double pilotLevel = 0.1 * 0.75;

double residentMebibytesOf(pid_t process)
{
    std::ifstream file("/proc/" + std::to_string(process) + "/statm");
    double pages = 0;
    file >> pages >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

double processorSecondsOf(pid_t process)
{
    clockid_t clock{};
    timespec used{};
    clock_getcpuclockid(process, &clock);
    clock_gettime(clock, &used);
    return static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
}

/// Each client's sources circle it, its listener turns, and now and then it makes a source anew.
std::string servedMessage(int number)
{
    const int client = number % servedClients;
    const int turn = number / servedClients;
    const int source = turn % (sourcesOfServedClient + 1);
    const double time = static_cast<double>(number) / servedMessagesPerSecond;

    std::ostringstream line;
    line << "/client/" << client;
    if (source < sourcesOfServedClient) {
        const double angle = time + client + source;
        line << "/source/" << source << "/position " << 3 * std::sin(angle) << " 0 "
             << 5 * std::cos(angle);
    } else if (const int beat = (turn / (sourcesOfServedClient + 1) - client) % 64;
               beat >= 0 && beat < 4) {
        constexpr std::array shot{"tone 900", "gain 0.002", "play", "delete"};
        line << "/source/shot/" << shot.at(static_cast<std::size_t>(beat));
    } else {
        line << "/listener/orientation " << 30 * std::sin(time);
    }
    return line.str();
}

void setUpServedClient(const LoopbackSocket& socket, int port, int client)
{
    const std::string prefix = "/client/" + std::to_string(client) + "/source/";
    std::vector<std::string> messages;
    for (int source = 0; source < sourcesOfServedClient; ++source) {
        const int frequency = 200 + 7 * (client * sourcesOfServedClient + source);
        messages.push_back(
            oscPacket(prefix + std::to_string(source) + "/tone " + std::to_string(frequency)));
    }
    for (const char* rest : {"shot/tone 900", "*/gain 0.002", "*/play"}) {
        messages.push_back(oscPacket(prefix + rest));
    }
    socket.sendTo(port, oscBundle(messages));
}

/// Of windows of 10 ms that overlap by half, those in which the pilot is off by over 0.1 dB.
int faultyPilotWindows(const Signal& played)
{
    const double start = played.onset(0.01) + 0.5;
    int faults = 0;
    for (int window = 0; start + 0.005 * window < played.duration() - 0.1; ++window) {
        const double time = start + 0.005 * window;
        const double level = played.between(time, time + 0.01).amplitudeAt(pilotFrequency);
        faults += std::abs(decibels(level / pilotLevel)) <= 0.1 ? 0 : 1;
    }
    return faults;
}

void serveManyClients(benchmark::State& state)
{
    for ([[maybe_unused]] auto iteration : state) {
        ServedProcess server("");
        const int port = server.oscPort();
        std::deque<LoopbackSocket> sockets;
        for (int client = 0; client < servedClients; ++client) {
            setUpServedClient(sockets.emplace_back(LoopbackSocket::Kind::Datagrams), port, client);
        }
        for (const char* line : {"/source/pilot/tone 10000", "/source/pilot/gain 0.1",
                                 "/source/pilot/position 0 0 -1", "/source/pilot/play"}) {
            sockets.front().sendTo(port, oscPacket(line));
        }

        const double processorAtStart = processorSecondsOf(server.id());
        const auto start = std::chrono::steady_clock::now();
        // If even the sender is held up for long, a dropout is the machine's doing.
        using Milliseconds = std::chrono::duration<double, std::milli>;
        Milliseconds longestStall{0};

        constexpr int total = servedMessagesPerSecond * servedSeconds;
        for (int number = 0; number < total; ++number) {
            if (number % 10 == 0) {
                const auto due =
                    start + std::chrono::microseconds(1'000'000 / servedMessagesPerSecond) * number;
                std::this_thread::sleep_until(due);
                longestStall =
                    std::max<Milliseconds>(longestStall, std::chrono::steady_clock::now() - due);
            }
            if (number == servedMessagesPerSecond * servedWarmUpSeconds) {
                state.counters["MiB_at_20s"] = residentMebibytesOf(server.id());
            }
            sockets[static_cast<std::size_t>(number % servedClients)].sendTo(
                port, oscPacket(servedMessage(number)));
        }
        state.counters["sender_stall_ms"] = longestStall.count();
        state.counters["MiB_at_60s"] = residentMebibytesOf(server.id());
        state.counters["cores"] =
            (processorSecondsOf(server.id()) - processorAtStart) / servedSeconds;

        std::istringstream answer(server.ask("/server/state"));
        std::string address;
        answer >> address;
        for (const char* name :
             {"clients", "sources", "followed", "refused", "dropped", "dropouts"}) {
            answer >> state.counters[name].value;
        }
        const int sent = total + servedClients * (sourcesOfServedClient + 3) + 4;
        state.counters["not_followed"] = sent - state.counters["followed"].value;
        const Signal played = server.finish().front();
        state.counters["recorded_s"] = played.duration();
        state.counters["pilot_faults"] = faultyPilotWindows(played);
    }
}

BENCHMARK(serveManyClients)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

} // namespace

} // namespace scenesound::core::test
