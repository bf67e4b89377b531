#pragma once

#include "scenegraph/url.h"

#include <cstdint>
#include <span>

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

    [[nodiscard]] virtual std::int64_t frames() const { return 0; }

    /// Whether it goes by like a broadcast. It has no start, no end and no speed but its own.
    [[nodiscard]] virtual bool isLive() const { return false; }
};

/// A stretch of some media that is played several times over.
struct Repeat {
    double start = 0; ///< In seconds, as is the end.
    double end = 0;
    double passes = 1; ///< May be infinite.

    bool operator==(const Repeat&) const = default;
};

/// Opens media for the nodes, which know nothing of formats. What fails throws an Error with the
/// bare cause.
class MediaLoader {
public:
    virtual ~MediaLoader() = default;

    /// `referrer` is the scene file that holds the url.
    virtual std::shared_ptr<Media> load(std::string_view url, std::string_view referrer,
                                        MediaKind kind) = 0;

    /// The samples are whole channels, one after another.
    virtual std::shared_ptr<Media> hold(std::span<const float> samples, std::size_t channels,
                                        double rate) = 0;

    virtual std::shared_ptr<Media> repeat(std::shared_ptr<Media> media, const Repeat& repeat) = 0;

    // The time of these two is that since the load.

    /// One that the user or the host has connected.
    virtual std::shared_ptr<Media> openStream(std::string_view identifier) = 0;

    /// Without a name, the default one.
    virtual std::shared_ptr<Media> openMicrophone(std::string_view name) = 0;
};

} // namespace scenesound::core
