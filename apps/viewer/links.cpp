#include "apps/viewer/links.h"

#include "scenegraph/scene.h"
#include "scenegraph/text.h"
#include "scenegraph/url_list.h"

namespace scenesound::core::view {

Link linkOf(const Node& anchor)
{
    Link link;
    const UrlOutcome outcome = tryUrls(
        anchor, anchor.field<Strings>("url"), [&](std::string_view url, std::string_view referrer) {
            const std::string viewpoint = decodePercentSigns(fragmentOf(url));
            if (url.starts_with('#')) {
                link = {std::nullopt, viewpoint, std::nullopt};
            } else if (isNamedAsWorld(url.substr(0, url.find_first_of("#?")))) {
                link = {anchor.scene().resolver().resolve(url, referrer).location, viewpoint,
                        std::nullopt};
            } else if (schemeOf(url).empty() && !isRemote(referrer)) {
                link = {std::nullopt, "",
                        anchor.scene().resolver().resolve(url, referrer).location};
            } else {
                link = {std::nullopt, "", std::string(url)};
            }
        });
    if (!outcome.url) {
        throw Error("the link cannot be followed: " + outcome.failures);
    }
    return link;
}

bool isNamedAsWorld(const std::filesystem::path& file)
{
    return isOneOf(
        lowerCase(file.extension().string()),
        {".wrl", ".wrz", ".vrml", ".x3d", ".x3dz", ".x3dv", ".x3dvz", ".x3dj", ".json", ".gz"});
}

} // namespace scenesound::core::view
