#include "tests/support/background.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>
#include <thread>
#include <utility>

namespace scenesound::core::test {

bool eventually(const std::function<bool()>& condition)
{
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    return true;
}

BackgroundProcess::BackgroundProcess(const std::string& command)
{
    std::string shell = "sh";
    std::string option = "-c";
    std::string line = "trap '' PIPE; exec setpriv --pdeathsig TERM env " + command;
    const std::array<char*, 4> words{shell.data(), option.data(), line.data(), nullptr};
    if (posix_spawnp(&id_, "sh", nullptr, nullptr, words.data(), environ) != 0) {
        throw std::runtime_error("cannot run a shell");
    }
}

BackgroundProcess::~BackgroundProcess()
{
    if (id_ != 0) {
        kill(id_, SIGTERM);
        wait();
    }
}

int BackgroundProcess::wait()
{
    int status = 0;
    waitpid(std::exchange(id_, 0), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

} // namespace scenesound::core::test
