#define DOCTEST_CONFIG_IMPLEMENT

#include "renderer/media/ffmpeg_log.h"
#include "tests/support/paths.h"

#include <doctest/doctest.h>

#include <cstdlib>
#include <iostream>

int main(int argumentCount, char** arguments)
{
    setenv("ALSOFT_DRIVERS", "null", 1);
    setenv("JACK_DEFAULT_SERVER", "scenesound-tests-none", 1);
    setenv("no_proxy", "*", 1);
    scenesound::core::silenceFfmpegLog();

    if (scenesound::core::test::lacksSharedFiles()) {
        std::cout << "Skipping the tests that need " << scenesound::core::test::sharedDirectory()
                  << ", which is absent.\n";
    }
    return doctest::Context(argumentCount, arguments).run();
}
