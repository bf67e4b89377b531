#pragma once

#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <chrono>
#include <optional>

namespace scenesound::core::app {

/// Writes a line to standard error. Any thread.
void print(const Message& message, std::string_view severity);
void note(const std::string& text);

/// Prints warnings as they come. If it is strict, those of the load are errors.
class Warnings {
public:
    explicit Warnings(bool isStrict);
    Warnings(const Warnings&) = delete;
    Warnings& operator=(const Warnings&) = delete;
    ~Warnings() = default;

    [[nodiscard]] Diagnostics& diagnostics() { return diagnostics_; }

    /// Throws if there were errors.
    void finishLoading();

private:
    bool isStrict_;
    bool hasErrors_ = false;
    Diagnostics diagnostics_;
};

/// A line on a terminal that shows how far long work has come, and is wiped afterwards.
class Progress {
public:
    Progress() = default;
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// In seconds of the scene.
    void show(double done, std::optional<double> total);

private:
    std::chrono::steady_clock::time_point lastShown_ = std::chrono::steady_clock::now();
};

/// While one exists, what libraries write to standard error goes nowhere: ALSA prints a page for
/// each device that it tries in vain. The messages here still get through. With ALSOFT_LOGLEVEL
/// set, it does nothing.
class MutedSoundSystems {
public:
    MutedSoundSystems();
    MutedSoundSystems(const MutedSoundSystems&) = delete;
    MutedSoundSystems& operator=(const MutedSoundSystems&) = delete;
    ~MutedSoundSystems();
};

/// From now on Ctrl-C and its like only set a flag, so that work can end tidily. A second one ends
/// the program.
void catchInterrupts();
bool isInterrupted();

} // namespace scenesound::core::app
