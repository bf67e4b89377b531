#pragma once

#include "scenegraph/url.h"

#include <cstdint>

namespace scenesound::core {

enum class MediaKind : std::uint8_t {
    Audio, ///< Must have sound, and lasts as long as that.
    Movie, ///< May be silent, and lasts as long as its longest track.
};

/// Loaded media, as much as a node needs to know of it. Renderers know the concrete class.
class Media {
public:
    virtual ~Media() = default;

    /// In seconds, at its own speed.
    [[nodiscard]] virtual double duration() const = 0;
};

/// Opens media for the nodes, which know nothing of formats.
class MediaLoader {
public:
    virtual ~MediaLoader() = default;

    /// `referrer` is the scene file that holds the url. Throws an Error with the bare cause.
    virtual std::shared_ptr<Media> load(std::string_view url, std::string_view referrer,
                                        MediaKind kind) = 0;
};

} // namespace scenesound::core
