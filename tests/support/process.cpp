#include "tests/support/process.h"

#include "tests/support/paths.h"
#include "tests/support/scratch_directory.h"

#include <malloc.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

namespace scenesound::core::test {
namespace {

double secondsOf(timeval time)
{
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

} // namespace

ProcessResult runScenesound(const std::vector<std::string>& arguments,
                            const std::string& shellPrefix)
{
    const ScratchDirectory scratch;
    std::vector<std::string> words{"sh", "-c",
                                   "export ALSOFT_DRIVERS=null; " + shellPrefix +
                                       R"( "$@" >"$0/output" 2>"$0/errors")",
                                   scratch.path(), builtFile("scenesound")};
    words.insert(words.end(), arguments.begin(), arguments.end());

    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t index = 0; index < words.size(); ++index) {
        pointers[index] = words[index].data();
    }

    // A child's peak starts from that of this process, which is therefore set back.
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5";

    pid_t child = 0;
    int status = 0;
    rusage usage{};
    if (posix_spawnp(&child, "sh", nullptr, nullptr, pointers.data(), environ) != 0 ||
        wait4(child, &status, 0, &usage) != child) {
        throw std::runtime_error("cannot run a shell");
    }
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            readFile(scratch / "output"), readFile(scratch / "errors"),
            static_cast<std::size_t>(usage.ru_maxrss) * 1024,
            secondsOf(usage.ru_utime) + secondsOf(usage.ru_stime)};
}

} // namespace scenesound::core::test
