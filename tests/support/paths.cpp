#include "tests/support/paths.h"

namespace scenesound::core::test {

std::filesystem::path sourceDirectory()
{
    return SCENESOUND_SOURCE_DIR;
}

std::filesystem::path scenesDirectory()
{
    return sourceDirectory() / "scenes";
}

std::filesystem::path sharedDirectory()
{
    return sourceDirectory().parent_path() / "shared";
}

bool lacksSharedFiles()
{
    return !is_directory(sharedDirectory() / "corpus");
}

std::filesystem::path sharedLibrary()
{
    return SCENESOUND_SHARED_LIBRARY;
}

std::filesystem::path builtFile(std::string_view name)
{
    return std::filesystem::path(SCENESOUND_PROGRAM_DIR) / name;
}

std::string quotedProgram(std::string_view name)
{
    return std::string("'").append(builtFile(name)).append("'");
}

} // namespace scenesound::core::test
