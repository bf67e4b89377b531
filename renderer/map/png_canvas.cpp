#include "renderer/map/canvas.h"
#include "scenegraph/diagnostics.h"

#include <cairo.h>

namespace scenesound::core {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

class PngCanvas : public Canvas {
public:
    PngCanvas(int width, int height)
        : surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                   cairo_surface_destroy),
          owner_(cairo_create(surface_.get()), cairo_destroy)
    {
        use({0xffffff});
        cairo_paint(context_);
        cairo_set_line_join(context_, CAIRO_LINE_JOIN_ROUND);
    }

    void draw(std::span<const Pixel> points, const Pen& pen) override
    {
        for (const Pixel& point : points) {
            cairo_line_to(context_, point.x(), point.y());
        }
        if (points.size() > 2) {
            cairo_close_path(context_);
        }
        finishPath(pen);
    }

    void draw(const Bitmap& bitmap, const Frame& frame) override
    {
        std::vector<std::uint32_t> pixels = bitmap.pixels;
        const Surface image(cairo_image_surface_create_for_data(
                                reinterpret_cast<unsigned char*>(pixels.data()), CAIRO_FORMAT_RGB24,
                                bitmap.width, bitmap.height, bitmap.width * 4),
                            cairo_surface_destroy);

        cairo_save(context_);
        cairo_translate(context_, frame.min().x(), frame.min().y());
        cairo_scale(context_, frame.sizes().x() / bitmap.width, frame.sizes().y() / bitmap.height);
        cairo_set_source_surface(context_, image.get(), 0, 0);
        cairo_pattern_set_filter(cairo_get_source(context_), CAIRO_FILTER_NEAREST);
        cairo_paint(context_);
        cairo_restore(context_);
    }

    void write(const std::string& text, const Pixel& position, const Lettering& style) override
    {
        cairo_select_font_face(context_, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                               style.isBold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
        cairo_set_font_size(context_, style.size);
        cairo_text_extents_t extents{};
        cairo_text_extents(context_, text.c_str(), &extents);

        const auto trace = [&](const Pen& pen) {
            cairo_move_to(context_, position.x() - style.anchor * extents.x_advance, position.y());
            cairo_text_path(context_, text.c_str());
            finishPath(pen);
        };
        if (style.hasHalo) {
            trace({.line = Colour{0xffffff, 0.85}, .width = 3});
        }
        trace({.fill = style.colour});
    }

    void clip(const std::optional<Frame>& frame) override
    {
        cairo_reset_clip(context_);
        if (frame) {
            cairo_rectangle(context_, frame->min().x(), frame->min().y(), frame->sizes().x(),
                            frame->sizes().y());
            cairo_clip(context_);
        }
    }

    [[nodiscard]] std::string finish() override
    {
        const auto append = [](void* bytes, const unsigned char* data, unsigned length) {
            static_cast<std::string*>(bytes)->append(data, data + length);
            return CAIRO_STATUS_SUCCESS;
        };
        std::string bytes;
        cairo_status_t status = cairo_status(context_);
        if (status == CAIRO_STATUS_SUCCESS) {
            status = cairo_surface_write_to_png_stream(surface_.get(), append, &bytes);
        }
        if (status != CAIRO_STATUS_SUCCESS) {
            throw Error(std::string("cannot draw the map: ") + cairo_status_to_string(status));
        }
        return bytes;
    }

private:
    void use(Colour colour)
    {
        const auto part = [&colour](int shift) { return (colour.rgb >> shift & 0xff) / 255.0; };
        cairo_set_source_rgba(context_, part(16), part(8), part(0), colour.opacity);
    }

    void finishPath(const Pen& pen)
    {
        if (pen.fill) {
            use(*pen.fill);
            cairo_fill_preserve(context_);
        }
        if (pen.line) {
            use(*pen.line);
            cairo_set_line_width(context_, pen.width);
            cairo_set_dash(context_, &pen.dash, pen.dash > 0 ? 1 : 0, 0);
            cairo_stroke_preserve(context_);
        }
        cairo_new_path(context_);
    }

    Surface surface_;
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owner_;
    cairo_t* context_ = owner_.get();
};

} // namespace

std::unique_ptr<Canvas> createPngCanvas(int width, int height)
{
    return std::make_unique<PngCanvas>(width, height);
}

} // namespace scenesound::core
