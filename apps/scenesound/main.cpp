#include "apps/scenesound/command_line.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/heap.h"
#include "renderer/engine/scheduled_events.h"
#include "renderer/media/ffmpeg_log.h"

#include <csignal>

int main(int argumentCount, char** arguments)
{
    using namespace scenesound::core;
    using app::ExitStatus;

    app::preferHugePages();
    silenceFfmpegLog();

    // A limit on file size is then an error that can be explained, like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);

    ExitStatus status = ExitStatus::Failed;
    try {
        status = app::runCommandLine(argumentCount, arguments);
    } catch (const ArgumentError& error) {
        app::print(error.message(), "error");
        status = ExitStatus::WrongUsage;
    } catch (const Error& error) {
        app::print(error.message(), "error");
    } catch (const std::bad_alloc&) {
        app::note("error: out of memory");
    } catch (const std::exception& error) {
        app::note(std::string("error: ") + error.what());
    }
    return static_cast<int>(status);
}
