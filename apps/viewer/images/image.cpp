#include "apps/viewer/images/image.h"

#include "renderer/media/ffmpeg.h"
#include "renderer/output/atomic_file.h"

#include <algorithm>

namespace scenesound::core::view {

Image::Image(int columns, int rows)
    : width(columns), height(rows),
      bytes(static_cast<std::size_t>(columns) * static_cast<std::size_t>(rows) * bytesPerPixel)
{
}

void Image::premultiply()
{
    constexpr int opaque = 255;
    for (std::size_t first = 0; first < bytes.size(); first += bytesPerPixel) {
        if (const int cover = bytes[first + 3]; cover < opaque) {
            alpha = std::max(alpha, cover == 0 ? Alpha::Cutout : Alpha::Blended);
            for (std::uint8_t& part : std::span(bytes).subspan(first, 3)) {
                part = static_cast<std::uint8_t>((part * cover + opaque / 2) / opaque);
            }
        }
    }
}

std::optional<Image> imageOf(const Integers& field)
{
    constexpr std::ptrdiff_t header = 3;
    if (std::ssize(field) <= header || field[0] <= 0 || field[1] <= 0 || field[2] < 1 ||
        field[2] > 4 || std::int64_t{field[0]} * field[1] > std::ssize(field) - header) {
        return std::nullopt;
    }

    Image image(field[0], field[1]);
    image.isGrey = field[2] <= 2;
    const bool hasAlpha = field[2] % 2 == 0;

    auto pixel = field.begin() + header;
    for (auto byte = image.bytes.begin(); byte != image.bytes.end(); ++pixel) {
        const auto value = static_cast<std::uint32_t>(*pixel);
        const std::uint32_t color = hasAlpha ? value >> 8U : value;
        for (const unsigned shift : {16U, 8U, 0U}) {
            *byte++ = static_cast<std::uint8_t>(image.isGrey ? color : color >> shift);
        }
        *byte++ = static_cast<std::uint8_t>(hasAlpha ? value : 255);
    }
    image.premultiply();
    return image;
}

void writePng(const Image& image, const std::filesystem::path& file)
{
    constexpr std::string_view failure = "the picture cannot be encoded";

    const auto frame = ffmpeg::own(av_frame_alloc());
    const auto codec = ffmpeg::own(avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_PNG)));
    frame->width = codec->width = image.width;
    frame->height = codec->height = image.height;
    frame->format = codec->pix_fmt = AV_PIX_FMT_RGB24;
    codec->time_base = {1, 1};
    ffmpeg::check(avcodec_open2(codec.get(), nullptr, nullptr), failure);
    ffmpeg::check(av_frame_get_buffer(frame.get(), 0), failure);

    auto pixel = image.bytes.begin();
    for (std::ptrdiff_t row = image.height - 1; row >= 0; --row) {
        std::uint8_t* target = frame->data[0] + row * frame->linesize[0];
        for (int column = 0; column < image.width; ++column, pixel += Image::bytesPerPixel) {
            target = std::copy_n(pixel, 3, target);
        }
    }

    const auto packet = ffmpeg::own(av_packet_alloc());
    ffmpeg::check(avcodec_send_frame(codec.get(), frame.get()), failure);
    ffmpeg::check(avcodec_receive_packet(codec.get(), packet.get()), failure);

    AtomicFile output(file);
    output.write({packet->data, static_cast<std::size_t>(packet->size)});
    output.commit();
}

} // namespace scenesound::core::view
