#include "scenegraph/http.h"

#include <curl/curl.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>

namespace scenesound::core {
namespace {

/// Spaces, accents and backslashes, as a browser would send them.
std::string asBrowsersSend(std::string_view url)
{
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string result;
    for (const char letter : url.substr(0, url.find('#'))) {
        const auto byte = static_cast<unsigned char>(letter);
        if (byte <= ' ' || byte >= 0x7f) {
            result += {'%', digits[byte / 16], digits[byte % 16]};
        } else {
            result += letter == '\\' ? '/' : letter;
        }
    }
    return result;
}

class Transfer {
public:
    explicit Transfer(const UrlSettings& settings) : settings_(settings)
    {
        static const CURLcode initialized = curl_global_init(CURL_GLOBAL_DEFAULT);
        handle_.reset(initialized == CURLE_OK ? curl_easy_init() : nullptr);
        if (!handle_) {
            throw Error("libcurl cannot start");
        }
    }

    Resource run(const std::string& address)
    {
        constexpr long mostRedirections = 10;
        constexpr long timeoutsPerDownload = 30;
        const auto timeout = static_cast<long>(settings_.networkTimeout * 1000) + 1;

        set(CURLOPT_URL, asBrowsersSend(address).c_str());
        set(CURLOPT_PROTOCOLS_STR, "http,https");
        set(CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
        set(CURLOPT_FOLLOWLOCATION, 1L);
        set(CURLOPT_MAXREDIRS, mostRedirections);
        set(CURLOPT_FAILONERROR, 1L);
        set(CURLOPT_NOSIGNAL, 1L);
        set(CURLOPT_ACCEPT_ENCODING, "");
        set(CURLOPT_USERAGENT, "scenesound");
        set(CURLOPT_CONNECTTIMEOUT_MS, timeout);
        set(CURLOPT_TIMEOUT_MS, timeout * timeoutsPerDownload);
        set(CURLOPT_ERRORBUFFER, cause_.data());
        set(CURLOPT_WRITEFUNCTION, &Transfer::write);
        set(CURLOPT_WRITEDATA, this);
        set(CURLOPT_NOPROGRESS, 0L);
        set(CURLOPT_XFERINFOFUNCTION, &Transfer::watch);
        set(CURLOPT_XFERINFODATA, this);

        // As for other programs, this names the authorities that are trusted in place of the
        // system's.
        if (const char* authorities = std::getenv("SSL_CERT_FILE")) {
            set(CURLOPT_CAINFO, authorities);
        }

        check(curl_easy_perform(handle_.get()));

        const char* lastAddress = nullptr;
        curl_easy_getinfo(handle_.get(), CURLINFO_EFFECTIVE_URL, &lastAddress);
        return {{}, std::make_shared<const std::string>(std::move(bytes_)), lastAddress};
    }

private:
    using Clock = std::chrono::steady_clock;

    template <typename Value>
    void set(CURLoption option, Value value)
    {
        if (curl_easy_setopt(handle_.get(), option, value) != CURLE_OK) {
            throw Error("libcurl refuses its settings");
        }
    }

    static std::size_t write(char* data, std::size_t /*one*/, std::size_t size, Transfer* self)
    {
        if (self->bytes_.size() + size > self->settings_.downloadMebibytes << 20) {
            return 0;
        }
        self->bytes_.append(data, size);
        self->lastHeard_ = Clock::now();
        return size;
    }

    /// Returns 1 to give up.
    static int watch(Transfer* self, curl_off_t /*toFetch*/, curl_off_t /*fetched*/,
                     curl_off_t /*toSend*/, curl_off_t /*sent*/)
    {
        const std::chrono::duration<double> silence = Clock::now() - self->lastHeard_;
        return silence.count() > self->settings_.networkTimeout ? 1 : 0;
    }

    void check(CURLcode code) const
    {
        long status = 0;
        curl_easy_getinfo(handle_.get(), CURLINFO_RESPONSE_CODE, &status);

        switch (code) {
        case CURLE_OK:
            return;
        case CURLE_HTTP_RETURNED_ERROR:
            throw NotFound("the server answers with status " + std::to_string(status));
        case CURLE_WRITE_ERROR:
            throw Error("the download is larger than the limit of " +
                        std::to_string(settings_.downloadMebibytes) + " MiB (--max-file-size)");
        case CURLE_ABORTED_BY_CALLBACK:
        case CURLE_OPERATION_TIMEDOUT:
            throw ServerSilent("the server has timed out (--network-timeout)");
        case CURLE_COULDNT_RESOLVE_HOST:
            throw ServerSilent("the server's name is not known");
        default:
            throw NotFound(cause_.front() != 0 ? cause_.data() : curl_easy_strerror(code));
        }
    }

    const UrlSettings& settings_;
    std::array<char, CURL_ERROR_SIZE> cause_{};
    std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle_{nullptr, curl_easy_cleanup};
    std::string bytes_;
    Clock::time_point lastHeard_ = Clock::now();
};

} // namespace

std::string joinAddress(std::string_view base, std::string_view url)
{
    const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> joined(curl_url(), curl_url_cleanup);
    char* text = nullptr;
    if (curl_url_set(joined.get(), CURLUPART_URL, asBrowsersSend(base).c_str(), 0) != CURLUE_OK ||
        curl_url_set(joined.get(), CURLUPART_URL, asBrowsersSend(url).c_str(), 0) != CURLUE_OK ||
        curl_url_get(joined.get(), CURLUPART_URL, &text, 0) != CURLUE_OK) {
        throw NotFound("it is no valid address");
    }
    const std::unique_ptr<char, decltype(&curl_free)> owner(text, curl_free);
    return text;
}

Resource fetch(const std::string& address, const UrlSettings& settings)
{
    return Transfer(settings).run(address);
}

} // namespace scenesound::core
