#pragma once

#include "scenegraph/diagnostics.h"
#include "scenegraph/name_map.h"

#include <exception>
#include <filesystem>
#include <memory>
#include <set>

namespace scenesound::core {

struct UrlSettings {
    /// A file that is not where its url says is looked for here, by its name.
    std::vector<std::filesystem::path> searchDirectories;

    bool allowsNetwork = false;

    /// In seconds: how long a server may keep silent. A whole download may take 30 times as long.
    double networkTimeout = 10;

    std::size_t downloadMebibytes = 512;
};

class HttpBody;

/// Whether a url may lead to a broadcast, which has no end.
enum class Broadcasts : std::uint8_t { Refused, Accepted };

/// What a url leads to: a regular file, the bytes of a `data:` url or a download, or a broadcast.
struct Resource {
    std::filesystem::path file;
    std::shared_ptr<const std::string> bytes;

    /// The file's path or the download's last address: the referrer of the urls within it. A
    /// `data:` url has none.
    std::string location;

    /// A broadcast has no file and no bytes. By http, it has this connection, with nothing read.
    bool isBroadcast = false;
    std::shared_ptr<HttpBody> connection = nullptr;

    /// The same for all urls that lead to one file or download.
    [[nodiscard]] std::string identity() const;
};

/// A url leads to nothing that may be read.
class NotFound : public Error {
public:
    using Error::Error;
};

/// Finds what the urls of a scene name. It never opens a device or a pipe, and a scene that came
/// from the network gets no local file. Its functions throw an Error with the bare cause.
class UrlResolver {
public:
    explicit UrlResolver(UrlSettings settings = {});

    /// `referrer` is the location of the scene file that holds the url.
    [[nodiscard]] Resource resolve(std::string_view url, std::string_view referrer,
                                   Broadcasts broadcasts = Broadcasts::Refused);

    /// Notes a text that a script from the network has sent. Whatever node it ends up in, as a url
    /// it starts from the script's address, which must outlive all resolving.
    void attribute(std::string_view text, std::string_view remoteAuthor);

    /// Fetches an http or https address, once.
    [[nodiscard]] Resource download(const std::string& address,
                                    Broadcasts broadcasts = Broadcasts::Refused);

    [[nodiscard]] const UrlSettings& settings() const { return settings_; }

    /// Throws unless the network is allowed.
    void requireNetwork() const;

    /// All that urls have led to.
    [[nodiscard]] const std::set<std::string>& localFiles() const { return localFiles_; }

private:
    struct Download {
        Resource resource;
        std::exception_ptr failure;
    };

    UrlSettings settings_;
    NameMap<Download> downloads_;
    std::set<std::string> localFiles_;
    NameMap<int> timeouts_;                                           ///< Of each server.
    std::unordered_map<std::size_t, std::string_view> remoteAuthors_; ///< By the text's hash.
    std::size_t downloadedBytes_ = 0;
};

/// Whether a location is an http or https address.
bool isRemote(std::string_view location);

/// In lower case, or nothing. A single letter before the colon is a Windows drive and no scheme.
std::string schemeOf(std::string_view url);

/// What follows the '#', or nothing.
std::string_view fragmentOf(std::string_view url);

/// Any other url is returned as it is.
std::string_view pathOfFileUrl(std::string_view url);

std::string decodePercentSigns(std::string_view text);

/// A url as it is shown to the user: a `data:` url without its data.
std::string displayUrl(std::string_view url);

} // namespace scenesound::core
