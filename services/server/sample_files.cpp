#include "services/server/sample_files.h"

#include "renderer/media/cached_clip.h"
#include "renderer/media/media_file.h"
#include "renderer/streams/stream_address.h"
#include "scenegraph/byte_order.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

constexpr std::size_t largestRawFile = std::size_t{32} << 20;

/// Nothing but the font is taken over: a scene's inputs are not for clients.
MediaSettings settingsForSamples(const MediaSettings& scene, Pacing pacing)
{
    MediaSettings settings;
    settings.soundFont = scene.soundFont;
    settings.pacing = pacing;
    return settings;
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
    : root_(root), library_(settingsForSamples(settings, pacing), resolver_)
{
}

std::shared_ptr<Clip> SampleFiles::load(const std::string& name)
{
    const std::filesystem::path file = root_.locate(name);
    const std::string start = readStart({file, nullptr, file}, StreamAddress::enoughToTell);
    if (StreamAddress::startsAsDescription(start)) {
        throw Error("a live stream is no sample; --object and a scene can play one");
    }
    const bool isRaw = lowerCase(file.extension().string()) == ".raw";
    std::shared_ptr<Clip> clip = isRaw ? loadRaw(file) : library_.loadFile(file);
    if (clip->channels().empty()) {
        throw Error("it has no sound");
    }
    return clip;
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
