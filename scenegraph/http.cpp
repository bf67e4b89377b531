#include "scenegraph/http.h"

#include "scenegraph/text.h"

#include <curl/curl.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <optional>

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

/// What the headers of an answer say of its body.
enum class BodyKind : std::uint8_t { Unknown, File, Broadcast };

class Transfer final : public HttpBody {
public:
    Transfer(const std::string& address, UrlSettings settings) : settings_(std::move(settings))
    {
        static const CURLcode initialized = curl_global_init(CURL_GLOBAL_DEFAULT);
        if (initialized == CURLE_OK) {
            driver_.reset(curl_multi_init());
            handle_.reset(curl_easy_init());
        }
        if (!driver_ || !handle_) {
            throw Error("libcurl cannot start");
        }
        prepare(address);
        curl_multi_add_handle(driver_.get(), handle_.get());
    }

    Transfer(const Transfer&) = delete;
    Transfer& operator=(const Transfer&) = delete;
    ~Transfer() override { curl_multi_remove_handle(driver_.get(), handle_.get()); }

    /// Goes on to the end, and returns false if the body turns out to be a broadcast first.
    bool finish(Broadcasts broadcasts)
    {
        constexpr double timeoutsPerDownload = 30;

        const Clock::time_point start = Clock::now();
        while (proceed()) {
            if (firstHeard_ && (kind_ == BodyKind::Broadcast ||
                                (broadcasts == Broadcasts::Accepted && trickles()))) {
                return false;
            }
            if (secondsSince(start) > timeoutsPerDownload * settings_.networkTimeout) {
                check(CURLE_OPERATION_TIMEDOUT);
            }
        }
        check(*result_);
        return true;
    }

    std::string takeBytes() { return std::move(bytes_); }

    [[nodiscard]] std::string lastAddress() const
    {
        const char* address = nullptr;
        curl_easy_getinfo(handle_.get(), CURLINFO_EFFECTIVE_URL, &address);
        return address;
    }

    std::size_t read(std::span<char> buffer, const std::function<bool()>& givesUp) override
    {
        lastHeard_ = Clock::now();
        while (bytes_.empty() && !givesUp() && proceed()) {
        }
        if (bytes_.empty() && result_) {
            check(*result_);
        }
        const std::size_t count = bytes_.copy(buffer.data(), buffer.size());
        bytes_.erase(0, count);
        return count;
    }

private:
    using Clock = std::chrono::steady_clock;

    static double secondsSince(Clock::time_point then)
    {
        return std::chrono::duration<double>(Clock::now() - then).count();
    }

    template <typename Value>
    void set(CURLoption option, Value value)
    {
        if (curl_easy_setopt(handle_.get(), option, value) != CURLE_OK) {
            throw Error("libcurl refuses its settings");
        }
    }

    void prepare(const std::string& address)
    {
        constexpr long mostRedirections = 10;

        set(CURLOPT_URL, asBrowsersSend(address).c_str());
        set(CURLOPT_PROTOCOLS_STR, "http,https");
        set(CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
        set(CURLOPT_FOLLOWLOCATION, 1L);
        set(CURLOPT_MAXREDIRS, mostRedirections);
        set(CURLOPT_FAILONERROR, 1L);
        set(CURLOPT_NOSIGNAL, 1L);
        set(CURLOPT_ACCEPT_ENCODING, "");
        set(CURLOPT_USERAGENT, "scenesound");
        set(CURLOPT_HTTP200ALIASES, shoutcastStatus_.get());
        set(CURLOPT_ERRORBUFFER, cause_.data());
        set(CURLOPT_HEADERFUNCTION, &Transfer::readHeader);
        set(CURLOPT_HEADERDATA, this);
        set(CURLOPT_WRITEFUNCTION, &Transfer::write);
        set(CURLOPT_WRITEDATA, this);

        // As for other programs, this names the authorities that are trusted in place of the
        // system's.
        if (const char* authorities = std::getenv("SSL_CERT_FILE")) {
            set(CURLOPT_CAINFO, authorities);
        }
    }

    /// Waits a moment for the server, and takes in what it has sent. Returns false at the end.
    bool proceed()
    {
        constexpr int momentInMilliseconds = 20;
        if (result_) {
            return false;
        }

        int count = 0;
        curl_multi_poll(driver_.get(), nullptr, 0, momentInMilliseconds, nullptr);
        if (curl_multi_perform(driver_.get(), &count) != CURLM_OK) {
            result_ = CURLE_FAILED_INIT;
        } else if (const CURLMsg* message = curl_multi_info_read(driver_.get(), &count)) {
            result_ = message->data.result;
        } else if (secondsSince(lastHeard_) > settings_.networkTimeout) {
            result_ = CURLE_OPERATION_TIMEDOUT;
        }
        return !result_;
    }

    /// Once bytes have come.
    [[nodiscard]] bool trickles() const
    {
        // No broadcast needs more for its first second and its server's backlog.
        constexpr std::size_t mostBytes = 16 << 20;
        return kind_ == BodyKind::Unknown && secondsSince(*firstHeard_) > 1 &&
               bytes_.size() < mostBytes;
    }

    static std::size_t readHeader(char* data, std::size_t /*one*/, std::size_t size, Transfer* self)
    {
        const std::string line = lowerCase(trimmed({data, size}));
        const std::string name = line.substr(0, line.find(':'));
        if (line.starts_with("http/")) {
            self->kind_ = BodyKind::Unknown;
        } else if (line.starts_with("icy ") || name.starts_with("icy-") ||
                   name.starts_with("ice-")) {
            self->kind_ = BodyKind::Broadcast;
        } else if (self->kind_ == BodyKind::Unknown &&
                   isOneOf(name, {"content-length", "content-encoding", "content-disposition",
                                  "etag", "last-modified"})) {
            self->kind_ = BodyKind::File;
        }
        return size;
    }

    static std::size_t write(char* data, std::size_t /*one*/, std::size_t size, Transfer* self)
    {
        if (self->bytes_.size() + size > self->settings_.downloadMebibytes << 20) {
            return 0;
        }
        self->bytes_.append(data, size);
        self->lastHeard_ = Clock::now();
        self->firstHeard_ = self->firstHeard_.value_or(self->lastHeard_);
        return size;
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
        case CURLE_OPERATION_TIMEDOUT:
            throw ServerSilent("the server has timed out (--network-timeout)");
        case CURLE_COULDNT_RESOLVE_HOST:
            throw ServerSilent("the server's name is not known");
        default:
            throw NotFound(cause_.front() != 0 ? cause_.data() : curl_easy_strerror(code));
        }
    }

    UrlSettings settings_;
    std::array<char, CURL_ERROR_SIZE> cause_{};
    std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> shoutcastStatus_{
        curl_slist_append(nullptr, "ICY 200 OK"), curl_slist_free_all};
    std::unique_ptr<CURLM, decltype(&curl_multi_cleanup)> driver_{nullptr, curl_multi_cleanup};
    std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle_{nullptr, curl_easy_cleanup};

    BodyKind kind_ = BodyKind::Unknown;
    std::string bytes_; ///< That have not been read.
    std::optional<Clock::time_point> firstHeard_;
    Clock::time_point lastHeard_ = Clock::now();
    std::optional<CURLcode> result_;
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

Resource fetch(const std::string& address, const UrlSettings& settings, Broadcasts broadcasts)
{
    const auto transfer = std::make_shared<Transfer>(address, settings);
    if (transfer->finish(broadcasts)) {
        return {{},
                std::make_shared<const std::string>(transfer->takeBytes()),
                transfer->lastAddress()};
    }
    if (broadcasts == Broadcasts::Refused) {
        throw Error("it is a live stream, which only an AudioClip can play");
    }

    // A redirection may lead elsewhere the next time.
    return {{}, nullptr, address, true, transfer};
}

std::unique_ptr<HttpBody> tuneIn(const std::string& address, const UrlSettings& settings)
{
    return std::make_unique<Transfer>(address, settings);
}

} // namespace scenesound::core
