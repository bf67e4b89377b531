#include "tests/support/scratch_directory.h"

#include "tests/support/wave_file.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace scenesound::core::test {

ScratchDirectory::ScratchDirectory()
{
    std::string pattern = std::filesystem::temp_directory_path() / "scenesound-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        throw std::runtime_error("cannot make a scratch directory");
    }
    path_ = pattern;
}

ScratchDirectory::~ScratchDirectory()
{
    std::error_code ignored;
    remove_all(path_, ignored);
}

std::filesystem::path ScratchDirectory::write(std::string_view name, std::string_view bytes)
{
    std::filesystem::path file = path_ / name;
    create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
}

std::filesystem::path ScratchDirectory::writeWave(std::string_view name,
                                                  const std::vector<Signal>& channels)
{
    return write(name, encodeWave(channels));
}

std::filesystem::path ScratchDirectory::writeScene(std::string_view body)
{
    return write("scene.wrl", "#VRML V2.0 utf8\n" + std::string(body));
}

std::string readFile(const std::filesystem::path& file)
{
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
}

} // namespace scenesound::core::test
