#pragma once

#include "apps/viewer/drawing/gl.h"
#include "apps/viewer/images/movie.h"
#include "apps/viewer/scene/node_cache.h"

namespace scenesound::core::view {

/// An Image that OpenGL has.
class Texture {
public:
    explicit Texture(const Image& image) { replace(image); }

    void replace(const Image& image);

    /// To the active unit. Each of the two says whether it repeats that way.
    void bind(bool repeatsAcross, bool repeatsUpwards) const;

    [[nodiscard]] bool isGrey() const { return isGrey_; }
    [[nodiscard]] Image::Alpha alpha() const { return alpha_; }

private:
    GlObject texture_{GlObject::Kind::Texture};
    bool isGrey_ = false;
    Image::Alpha alpha_ = Image::Alpha::None;
};

/// The textures of one scene, which must outlive them. A file is decoded once, however many nodes
/// name it. What cannot be loaded is a warning, and gives null.
class Textures {
public:
    struct Timing {
        double soundDelay = 0; ///< In seconds. Movies are held back by it.

        /// How long a frame waits for the picture of a movie.
        std::chrono::milliseconds patience{4};
    };

    Textures();

    /// To be called after each step, before any texture is asked for.
    void beginFrame(const Timing& timing);

    /// See NodeCache.
    void sweep();

    /// Of an ImageTexture, a PixelTexture or a MovieTexture. It holds until the next frame.
    const Texture* of(Node& node);

    /// From the first url in a field that serves.
    std::shared_ptr<Texture> load(const Node& node, Field<Strings> urls);

private:
    struct Screening {
        explicit Screening(std::unique_ptr<PictureDecoder> decoder) : movie(std::move(decoder)) {}

        Movie movie;
        std::optional<Texture> texture;
        std::uint64_t frame = 0; ///< In which it was last brought up to date.
    };

    [[nodiscard]] std::shared_ptr<Texture> makeStill(Node& node, Dependencies& dependencies);
    [[nodiscard]] std::shared_ptr<Screening> makeScreening(Node& node,
                                                           Dependencies& dependencies) const;
    const Texture* ofMovie(Node& node);

    int longestSide_ = 0;
    Timing timing_;
    std::uint64_t frame_ = 0;
    NameMap<std::weak_ptr<Texture>> files_;
    NodeCache<Texture> stills_;
    NodeCache<Screening> screenings_;
};

} // namespace scenesound::core::view
