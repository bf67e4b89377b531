#pragma once

#include <sys/types.h>

#include <functional>
#include <string>

namespace scenesound::core::test {

/// Whether a condition comes to hold within half a minute, which even a busy machine manages.
bool eventually(const std::function<bool()>& condition);

/// A program that runs beside a test, until this goes or the test's process ends.
class BackgroundProcess {
public:
    /// `command` is a line for the shell, which the program takes the place of.
    explicit BackgroundProcess(const std::string& command);
    BackgroundProcess(const BackgroundProcess&) = delete;
    BackgroundProcess& operator=(const BackgroundProcess&) = delete;
    ~BackgroundProcess();

    [[nodiscard]] pid_t id() const { return id_; }

    /// Until it ends by itself. Returns its exit status, or 128 plus the signal that ended it.
    int wait();

private:
    pid_t id_ = 0;
};

} // namespace scenesound::core::test
