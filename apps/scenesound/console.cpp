#include "apps/scenesound/console.h"

#include "scenegraph/text.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <utility>

namespace scenesound::core::app {
namespace {

std::atomic<bool> wasInterrupted = false;

std::mutex consoleMutex;
int console = STDERR_FILENO; ///< A copy of standard error while that is muted.
int mutings = 0;
bool isProgressShown = false;

/// Puts text in the place of the progress line, if there is one.
void writeToConsole(std::string text, bool isProgress = false)
{
    const std::scoped_lock lock(consoleMutex);
    if (std::exchange(isProgressShown, isProgress)) {
        text.insert(0, "\r\x1b[K");
    }
    dprintf(console, "%s", text.c_str());
}

} // namespace

void print(const Message& message, std::string_view severity)
{
    writeToConsole(printable(message.format(severity)) + "\n");
}

void note(const std::string& text)
{
    writeToConsole("scenesound: " + printable(text) + "\n");
}

Warnings::Warnings(bool isStrict)
    : isStrict_(isStrict), diagnostics_([this](const Message& message) {
          const bool isError = isStrict_ && !message.file.empty();
          hasErrors_ = hasErrors_ || isError;
          print(message, isError ? "error" : "warning");
      })
{
    diagnostics_.setPrinter([](const Message& message) { print(message, "script"); });
}

void Warnings::finishLoading()
{
    isStrict_ = false;
    if (hasErrors_) {
        throw Error("the scene has faults, and --strict-syntax was given");
    }
}

Progress::~Progress()
{
    writeToConsole("");
}

void Progress::show(double done, std::optional<double> total)
{
    const auto now = std::chrono::steady_clock::now();
    if (now - lastShown_ < std::chrono::milliseconds(250)) {
        return;
    }
    lastShown_ = now;

    if (isatty(STDERR_FILENO) != 0) {
        const auto whole = [](double seconds) {
            return std::to_string(static_cast<long>(seconds));
        };
        writeToConsole(whole(done) + (total ? " of " + whole(*total) : "") + " s", true);
    }
}

MutedSoundSystems::MutedSoundSystems()
{
    const std::scoped_lock lock(consoleMutex);
    if (++mutings > 1 || std::getenv("ALSOFT_LOGLEVEL") != nullptr) {
        return;
    }
    if (const int nowhere = open("/dev/null", O_WRONLY); nowhere >= 0) {
        console = dup(STDERR_FILENO);
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
}

MutedSoundSystems::~MutedSoundSystems()
{
    const std::scoped_lock lock(consoleMutex);
    if (--mutings == 0 && console != STDERR_FILENO) {
        dup2(console, STDERR_FILENO);
        close(std::exchange(console, STDERR_FILENO));
    }
}

void catchInterrupts()
{
    // That nobody reads the messages any longer is no reason to lose the work.
    std::signal(SIGPIPE, SIG_IGN);

    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        const auto former = std::signal(number, [](int caught) {
            wasInterrupted = true;
            std::signal(caught, SIG_DFL);
        });

        // What nohup has turned off stays off.
        if (number == SIGHUP && former == SIG_IGN) {
            std::signal(number, SIG_IGN);
        }
    }
}

bool isInterrupted()
{
    return wasInterrupted;
}

} // namespace scenesound::core::app
