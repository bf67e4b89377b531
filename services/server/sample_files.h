#pragma once

#include "renderer/media/media_library.h"
#include "services/media_root.h"

#include <bit>

namespace scenesound::core {

/// Of a Bergen server's samples without a header: those of .raw files and of netstreams.
inline constexpr double bergenRate = 32000;

/// Those are of 16 bits. An odd byte at the end is left out.
void appendBergenSamples(std::string_view bytes, std::endian order, std::vector<float>& samples);

/// The files that clients may play: those within one directory. For one thread at a time.
class SampleFiles {
public:
    /// Throws an ArgumentError unless the root is a directory.
    SampleFiles(const std::filesystem::path& root, const MediaSettings& settings, Pacing pacing);

    [[nodiscard]] const std::filesystem::path& root() const { return root_.path(); }

    /// The name counts from the root, unless it is absolute. Throws an Error with the bare cause.
    [[nodiscard]] std::shared_ptr<Clip> load(const std::string& name);

    /// This alone may be called while another thread loads.
    void reportTrouble(Diagnostics& diagnostics) { library_.reportTrouble(diagnostics); }

private:
    [[nodiscard]] std::shared_ptr<Clip> loadRaw(const std::filesystem::path& file);

    MediaRoot root_;
    UrlResolver resolver_;
    MediaLibrary library_;

    /// With the time at which each was written.
    using RawFile = std::pair<std::filesystem::path, std::filesystem::file_time_type>;
    std::map<RawFile, std::weak_ptr<Clip>> rawClips_;
};

} // namespace scenesound::core
