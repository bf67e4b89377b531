#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace scenesound {

/// What a url leads to: a regular file, or the bytes of a `data:` url.
struct Resource {
    std::filesystem::path file;
    std::shared_ptr<const std::string> bytes;
};

/// Finds what the urls of a scene name. It never opens a device, a pipe or a connection.
class UrlResolver {
public:
    /// A file that is not where its url says is looked for, by its name, in `searchDirectories`.
    explicit UrlResolver(std::vector<std::filesystem::path> searchDirectories = {});

    /// `referrer` is the scene file that holds the url. Throws an Error with the bare cause.
    [[nodiscard]] Resource resolve(std::string_view url,
                                   const std::filesystem::path& referrer) const;

private:
    std::vector<std::filesystem::path> searchDirectories_;
};

/// A url as it is shown to the user: a `data:` url without its data.
std::string displayUrl(std::string_view url);

} // namespace scenesound
