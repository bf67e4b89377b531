#include "apps/viewer/drawing/textures.h"

#include "scenegraph/url_list.h"

namespace scenesound::core::view {

void Texture::replace(const Image& image)
{
    isGrey_ = image.isGrey;
    alpha_ = image.alpha;
    glBindTexture(GL_TEXTURE_2D, texture_.name());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image.width, image.height, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, image.bytes.data());
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    if (!isSoftwareRenderer() && epoxy_has_gl_extension("GL_EXT_texture_filter_anisotropic")) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    }
}

void Texture::bind(bool repeatsAcross, bool repeatsUpwards) const
{
    glBindTexture(GL_TEXTURE_2D, texture_.name());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, repeatsAcross ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T,
                    repeatsUpwards ? GL_REPEAT : GL_CLAMP_TO_EDGE);
}

Textures::Textures()
{
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &longestSide_);
    longestSide_ = std::min(longestSide_, 8192);
}

void Textures::beginFrame(const Timing& timing)
{
    timing_ = timing;
    ++frame_;
}

void Textures::sweep()
{
    stills_.sweep();
    screenings_.sweep();
    std::erase_if(files_, [](const auto& entry) { return entry.second.expired(); });
}

const Texture* Textures::of(Node& node)
{
    if (standardTypeOf(node) == "MovieTexture") {
        return ofMovie(node);
    }
    return stills_.get(node, [this](Node& still, Dependencies& dependencies) {
        return makeStill(still, dependencies);
    });
}

std::shared_ptr<Texture> Textures::load(const Node& node, Field<Strings> urls)
{
    std::shared_ptr<Texture> texture;
    tryUrls(node, urls, [&](std::string_view url, std::string_view referrer) {
        const Resource resource = node.scene().resolver().resolve(url, referrer);
        std::weak_ptr<Texture>& known =
            files_[resource.location.empty() ? std::string(url) : resource.identity()];
        texture = known.lock();
        if (!texture) {
            texture = std::make_shared<Texture>(
                PictureDecoder(resource, longestSide_).pictureAt(0).value());
            known = texture;
        }
    }).report(node);
    return texture;
}

std::shared_ptr<Texture> Textures::makeStill(Node& node, Dependencies& dependencies)
{
    dependencies.watch(node);
    const std::string_view type = standardTypeOf(node);
    if (type == "ImageTexture") {
        return node.get<bool>("load") ? load(node, node.field<Strings>("url")) : nullptr;
    }
    if (type == "PixelTexture") {
        const std::optional<Image> image = imageOf(node.get<Integers>("image"));
        return image ? std::make_shared<Texture>(*image) : nullptr;
    }
    node.warn(node.type().name() + " nodes are not drawn");
    return nullptr;
}

/// The sound's side has warned of a file that is missing, and one of sound alone is no fault.
std::shared_ptr<Textures::Screening> Textures::makeScreening(Node& node,
                                                             Dependencies& dependencies) const
{
    const Field<Strings> urls = node.field<Strings>("url");
    dependencies.watch(node, urls);
    dependencies.watch(node, node.field<bool>("load"));

    std::shared_ptr<Screening> screening;
    if (node.get<bool>("load")) {
        tryUrls(node, urls, [&](std::string_view url, std::string_view referrer) {
            screening = std::make_shared<Screening>(std::make_unique<PictureDecoder>(
                node.scene().resolver().resolve(url, referrer), longestSide_));
        });
    }
    return screening;
}

const Texture* Textures::ofMovie(Node& node)
{
    Screening* screening = screenings_.get(node, [this](Node& movie, Dependencies& dependencies) {
        return makeScreening(movie, dependencies);
    });
    if (screening == nullptr) {
        return nullptr;
    }

    if (std::exchange(screening->frame, frame_) != frame_) {
        // The first picture is worth a wait.
        constexpr std::chrono::milliseconds firstPatience{2000};
        try {
            const std::optional<Image> picture = screening->movie.pictureOf(
                static_cast<const MediaSource&>(node), timing_.soundDelay,
                screening->texture ? timing_.patience : std::max(timing_.patience, firstPatience));
            if (picture && screening->texture) {
                screening->texture->replace(*picture);
            } else if (picture) {
                screening->texture.emplace(*picture);
            }
        } catch (const Error& error) {
            node.warn(node.label() + ": " + error.what());
        }
    }
    return screening->texture ? &*screening->texture : nullptr;
}

} // namespace scenesound::core::view
