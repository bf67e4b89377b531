#include "renderer/output/audio_file_writer.h"

#include "renderer/output/atomic_file.h"
#include "renderer/output/file_format.h"
#include "scenegraph/diagnostics.h"

#include <exception>

namespace scenesound::core {

class AudioFileWriter::Encoder {
public:
    Encoder(const std::filesystem::path& path, const FileFormat& format)
        : failure_("cannot write " + inQuotes(path.native())), file_(path),
          codec_(format.openCodec(failure_))
    {
        openConverter();
        openContainer(format);
    }

    void write(std::span<const float> interleaved)
    {
        waiting_.insert(waiting_.end(), interleaved.begin(), interleaved.end());

        const auto frames =
            static_cast<std::size_t>(codec_->frame_size > 0 ? codec_->frame_size : 4096);
        const std::size_t length = frames * channelCount();
        std::size_t done = 0;
        for (; done + length <= waiting_.size(); done += length) {
            encode(std::span(waiting_).subspan(done, length));
        }
        waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<std::ptrdiff_t>(done));
    }

    void finish()
    {
        if (!waiting_.empty()) {
            encode(waiting_);
        }
        send(nullptr);
        check(av_write_trailer(container_.get()));
        file_.commit();
    }

private:
    void openConverter()
    {
        const int rate = codec_->sample_rate;
        SwrContext* converter = nullptr;
        check(swr_alloc_set_opts2(&converter, &codec_->ch_layout, codec_->sample_fmt, rate,
                                  &codec_->ch_layout, AV_SAMPLE_FMT_FLT, rate, 0, nullptr));
        converter_.reset(converter);
        check(swr_init(converter));
    }

    void openContainer(const FileFormat& format)
    {
        constexpr int bufferSize = 1 << 18;
        auto* buffer = static_cast<unsigned char*>(av_malloc(bufferSize));
        const auto onWrite = [](void* self, auto* bytes, int size) {
            return static_cast<Encoder*>(self)->writeBytes({bytes, static_cast<std::size_t>(size)});
        };
        const auto onSeek = [](void* self, std::int64_t offset, int whence) {
            return static_cast<Encoder*>(self)->file_.seek(offset, whence);
        };
        bytes_ =
            ffmpeg::own(avio_alloc_context(buffer, bufferSize, 1, this, nullptr, onWrite, onSeek));
        bytes_->seekable = file_.seek(0, SEEK_CUR) >= 0 ? AVIO_SEEKABLE_NORMAL : 0;

        container_ = ffmpeg::own(avformat_alloc_context());
        container_->oformat = &format.container();
        container_->pb = bytes_.get();
        container_->flags |= AVFMT_FLAG_BITEXACT;
        format.addTags(*container_);

        stream_ = avformat_new_stream(container_.get(), nullptr);
        check(stream_ != nullptr ? avcodec_parameters_from_context(stream_->codecpar, codec_.get())
                                 : AVERROR(ENOMEM));
        stream_->time_base = codec_->time_base;

        // A WAVE file that outgrows 4 GiB becomes RF64. Other formats ignore the option.
        AVDictionary* options = nullptr;
        av_dict_set(&options, "rf64", "auto", 0);
        const int status = avformat_write_header(container_.get(), &options);
        av_dict_free(&options);
        check(status);
    }

    int writeBytes(std::span<const std::uint8_t> bytes) noexcept
    {
        try {
            file_.write(bytes);
            return static_cast<int>(bytes.size());
        } catch (...) {
            writeFailure_ = std::current_exception();
            return AVERROR(EIO);
        }
    }

    void encode(std::span<const float> interleaved)
    {
        const auto frame = ffmpeg::own(av_frame_alloc());
        frame->format = codec_->sample_fmt;
        frame->sample_rate = codec_->sample_rate;
        frame->nb_samples = static_cast<int>(interleaved.size() / channelCount());
        frame->pts = framesSent_;
        framesSent_ += frame->nb_samples;
        check(av_channel_layout_copy(&frame->ch_layout, &codec_->ch_layout));
        check(av_frame_get_buffer(frame.get(), 0));

        const auto* input = reinterpret_cast<const std::uint8_t*>(interleaved.data());
        check(swr_convert(converter_.get(), frame->extended_data, frame->nb_samples, &input,
                          frame->nb_samples));
        send(frame.get());
    }

    /// Null drains the codec.
    void send(const AVFrame* frame)
    {
        check(avcodec_send_frame(codec_.get(), frame));

        const auto packet = ffmpeg::own(av_packet_alloc());
        for (;;) {
            const int status = avcodec_receive_packet(codec_.get(), packet.get());
            if (status == AVERROR(EAGAIN) || status == AVERROR_EOF) {
                return;
            }
            check(status);
            av_packet_rescale_ts(packet.get(), codec_->time_base, stream_->time_base);
            check(av_interleaved_write_frame(container_.get(), packet.get()));
        }
    }

    void check(int status) const
    {
        if (writeFailure_) {
            std::rethrow_exception(writeFailure_);
        }
        ffmpeg::check(status, failure_);
    }

    [[nodiscard]] std::size_t channelCount() const
    {
        return static_cast<std::size_t>(codec_->ch_layout.nb_channels);
    }

    std::string failure_;
    AtomicFile file_;
    std::exception_ptr writeFailure_;
    ffmpeg::Owner<AVCodecContext> codec_;
    ffmpeg::Owner<SwrContext> converter_;
    ffmpeg::Owner<AVIOContext> bytes_;
    ffmpeg::Owner<AVFormatContext> container_;
    AVStream* stream_ = nullptr;
    std::vector<float> waiting_;
    std::int64_t framesSent_ = 0;
};

AudioFileWriter::AudioFileWriter(const std::filesystem::path& path, int rate,
                                 const OutputChannels& channels)
    : encoder_(std::make_unique<Encoder>(path, FileFormat(path, rate, channels)))
{
}

AudioFileWriter::~AudioFileWriter() = default;

void AudioFileWriter::write(std::span<const float> interleaved)
{
    encoder_->write(interleaved);
}

void AudioFileWriter::finish()
{
    encoder_->finish();
}

} // namespace scenesound::core
