#include "renderer/streams/stream_connection.h"

#include <algorithm>

namespace scenesound::core {

namespace {

/// Those that can be read as they come, and are whole in one stream.
constexpr const char* broadcastFormats =
    "aac,ac3,asf,au,caf,eac3,flac,flv,loas,matroska,mov,mp3,mpeg,mpegts,nut,ogg,w64,wav";

/// In seconds. A sender of RTP that has started anew is not understood until its port is opened
/// anew, which costs nothing.
constexpr double rtpPatience = 1.5;

class DemuxerOptions {
public:
    DemuxerOptions() = default;
    DemuxerOptions(const DemuxerOptions&) = delete;
    DemuxerOptions& operator=(const DemuxerOptions&) = delete;
    ~DemuxerOptions() { av_dict_free(&entries_); }

    void set(const char* name, const std::string& value)
    {
        av_dict_set(&entries_, name, value.c_str(), 0);
    }
    [[nodiscard]] AVDictionary** entries() { return &entries_; }

private:
    AVDictionary* entries_ = nullptr;
};

} // namespace

StreamConnection::StreamConnection(const StreamAddress& address, std::shared_ptr<HttpBody> body,
                                   std::stop_token stop)
    : stop_(std::move(stop)),
      patience_(address.kind == StreamAddress::Kind::Rtp ? rtpPatience
                                                         : address.settings.networkTimeout),
      body_(std::move(body))
{
    if (address.kind == StreamAddress::Kind::Rtp) {
        description_ = address.text;
    } else if (address.kind == StreamAddress::Kind::Http && !body_) {
        body_ = tuneIn(address.text, address.settings);
    }

    if (address.kind != StreamAddress::Kind::Rtsp) {
        constexpr int bufferSize = 4096;
        const auto read = [](void* self, std::uint8_t* buffer, int size) {
            return static_cast<StreamConnection*>(self)->readBytes(
                {reinterpret_cast<char*>(buffer), static_cast<std::size_t>(size)});
        };
        auto* buffer = static_cast<unsigned char*>(av_malloc(bufferSize));
        bytes_ =
            ffmpeg::own(avio_alloc_context(buffer, bufferSize, 0, this, read, nullptr, nullptr));
    }
    open(address);
}

void StreamConnection::open(const StreamAddress& address)
{
    DemuxerOptions options;
    const AVInputFormat* demuxer = nullptr;
    std::string_view refusal;

    switch (address.kind) {
    case StreamAddress::Kind::Http:
        options.set("format_whitelist", broadcastFormats);
        options.set("protocol_whitelist", "none");
        options.set("formatprobesize", "16384");
        options.set("ignore_length", "1");
        refusal = "it is no stream of sound";
        break;
    case StreamAddress::Kind::Rtp:
        demuxer = av_find_input_format("sdp");
        options.set("protocol_whitelist", "rtp,udp");
        if (const auto host = address.loopbackHost()) {
            options.set("localaddr", *host);
        }
        refusal = "the stream that it describes cannot be received";
        break;
    case StreamAddress::Kind::Rtsp:
        demuxer = av_find_input_format("rtsp");
        options.set("protocol_whitelist", "rtp,udp,tcp,tls");
        options.set("rtsp_flags", "prefer_tcp");
        options.set("allowed_media_types", "audio");
        refusal = "its server gives no stream";
        break;
    }

    // On failure FFmpeg frees the context.
    AVFormatContext* format = ffmpeg::own(avformat_alloc_context()).release();
    format->pb = bytes_.get();
    format->interrupt_callback = {
        [](void* self) { return static_cast<StreamConnection*>(self)->givesUp() ? 1 : 0; }, this};

    renewPatience();
    const char* name = bytes_ ? "" : address.text.c_str();
    if (const int status = avformat_open_input(&format, name, demuxer, options.entries());
        status < 0) {
        // That is all that FFmpeg says of a socket that has failed.
        if (address.kind == StreamAddress::Kind::Rtp && status == AVERROR_INVALIDDATA) {
            throw Error("the port that it names cannot be opened; another program may have it");
        }
        throw failureFor(status, refusal);
    }
    format_.reset(format);
    if (address.kind != StreamAddress::Kind::Http && track() == nullptr &&
        (format->ctx_flags & AVFMTCTX_NOHEADER) == 0) {
        throw Error("it describes no stream of sound");
    }
}

const AVStream* StreamConnection::track() const
{
    const std::span streams(format_->streams, format_->nb_streams);
    const auto found = std::ranges::find_if(streams, [](const AVStream* stream) {
        return stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
    });
    return found != streams.end() ? *found : nullptr;
}

bool StreamConnection::isOgg() const
{
    return std::string_view(format_->iformat->name) == "ogg";
}

void StreamConnection::read(AVPacket& packet)
{
    renewPatience();
    do {
        av_packet_unref(&packet);
        const int status = givesUp() ? AVERROR_EXIT : av_read_frame(format_.get(), &packet);
        if (status < 0 && status != AVERROR(EAGAIN)) {
            throw failureFor(status, "it cannot be read");
        }
    } while (packet.size == 0 || format_->streams[packet.stream_index] != track());
}

void StreamConnection::renewPatience()
{
    waitingSince_ = WallClock::now();
}

bool StreamConnection::givesUp() const
{
    return stop_.stop_requested() || WallClock::now() - waitingSince_ > patience_;
}

Error StreamConnection::failureFor(int status, std::string_view otherwise) const
{
    if (bodyFailure_) {
        return Error(*bodyFailure_);
    }
    if (givesUp()) {
        return Error("no sound has come for " + toText(patience_.count()) + " s");
    }
    return Error(status == AVERROR_EOF ? "it has ended"
                                       : std::string(otherwise) + ": " + ffmpeg::describe(status));
}

int StreamConnection::readBytes(std::span<char> buffer) noexcept
{
    std::size_t count = 0;
    try {
        if (body_) {
            count = body_->read(buffer, [this] { return givesUp(); });
        } else {
            count = description_.copy(buffer.data(), buffer.size());
            description_.erase(0, count);
        }
    } catch (const std::exception& error) {
        bodyFailure_ = error.what();
    }
    return count > 0 ? static_cast<int>(count) : AVERROR_EOF;
}

} // namespace scenesound::core
