#include "services/server/sample_files.h"

#include "renderer/media/cached_clip.h"
#include "renderer/media/media_file.h"
#include "scenegraph/byte_order.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

constexpr std::size_t largestRawFile = std::size_t{32} << 20;

std::filesystem::path existingMediaRoot(const std::filesystem::path& root)
{
    std::error_code failure;
    std::filesystem::path real = canonical(root, failure);
    if (failure || !is_directory(real, failure)) {
        throw ArgumentError("the media root " + inQuotes(root.string()) + " is no directory");
    }
    return real;
}

bool liesWithin(const std::filesystem::path& file, const std::filesystem::path& directory)
{
    return std::ranges::mismatch(directory, file).in1 == directory.end();
}

} // namespace

void appendBergenSamples(std::string_view bytes, std::endian order, std::vector<float>& samples)
{
    for (std::size_t offset = 0; offset + 1 < bytes.size(); offset += 2) {
        samples.push_back(static_cast<float>(numberAt<std::int16_t>(bytes, offset, order)) / 32768);
    }
}

SampleFiles::SampleFiles(const std::filesystem::path& root, const MediaSettings& settings,
                         Pacing pacing)
    : root_(existingMediaRoot(root)),
      library_({.soundFont = settings.soundFont, .pacing = pacing}, resolver_)
{
}

std::shared_ptr<Clip> SampleFiles::load(const std::string& name)
{
    const std::filesystem::path file = locate(name);
    const std::string extension = lowerCase(file.extension().string());
    if (extension == ".sdp") {
        throw Error("a live stream is no sample; --object and a scene can play one");
    }
    std::shared_ptr<Clip> clip = extension == ".raw" ? loadRaw(file) : library_.loadFile(file);
    if (clip->channels().empty()) {
        throw Error("it has no sound");
    }
    return clip;
}

/// The refusal is the same for all that is not there, so it tells nothing of what lies outside.
std::filesystem::path SampleFiles::locate(const std::string& name) const
{
    std::error_code failure;
    std::filesystem::path file = canonical(root_ / name, failure);
    if (failure || !liesWithin(file, root_) || !is_regular_file(file, failure)) {
        throw Error("there is no such file within the media root (--media-root)");
    }
    return file;
}

std::shared_ptr<Clip> SampleFiles::loadRaw(const std::filesystem::path& file)
{
    std::erase_if(rawClips_, [](const auto& entry) { return entry.second.expired(); });
    std::weak_ptr<Clip>& known = rawClips_[{file, last_write_time(file)}];
    if (std::shared_ptr<Clip> clip = known.lock()) {
        return clip;
    }

    const std::string bytes = readStart({file, nullptr, file},
                                        std::min<std::size_t>(file_size(file), largestRawFile + 1));
    if (bytes.size() < 2 || bytes.size() > largestRawFile) {
        throw Error("a .raw file must have from 2 bytes to " + toSizeText(largestRawFile));
    }
    PlanarSamples samples(1);
    appendBergenSamples(bytes, std::endian::little, samples.front());

    const ClipFormat format{bergenRate, {Speaker::FrontCenter}, std::ssize(samples.front())};
    std::shared_ptr<Clip> clip = std::make_shared<CachedClip>(format, std::move(samples));
    known = clip;
    return clip;
}

} // namespace scenesound::core
