#pragma once

#include "renderer/soundtrack/sss_format.h"
#include "renderer/soundtrack/stored_file.h"

#include <memory>
#include <variant>

namespace scenesound::core {

/// A binaural mix for each of many orientations.
struct BinauralMixes {
    SssHeader header;
    OrientationTable table;
    std::shared_ptr<const StoredFile> file;
};

/// Spherical harmonics in ACN order with SN3D weights.
struct StoredField {
    std::size_t order = 1;
};

/// A file that has been found to be a whole soundtrack, in either form. All players share it.
struct Soundtrack {
    /// Throws an Error that names the file and the cause.
    static Soundtrack open(const std::filesystem::path& path);

    [[nodiscard]] double duration() const { return static_cast<double>(frames) / rate; }
    [[nodiscard]] bool isBinaural() const { return std::holds_alternative<BinauralMixes>(form); }

    std::filesystem::path path;
    double rate = 0;
    std::int64_t frames = 0;
    std::variant<StoredField, BinauralMixes> form;
};

} // namespace scenesound::core
