// Cairo can write SVG too, but it turns text into outlines, which cannot be searched or edited.

#include "renderer/map/canvas.h"

extern "C" {
#include <libavutil/base64.h>
}

#include <iomanip>
#include <sstream>

namespace scenesound::core {
namespace {

std::string asXmlText(const std::string& text)
{
    std::string result;
    for (const char letter : text) {
        if (letter == '<' || letter == '>' || letter == '&') {
            result += "&#" + std::to_string(int{letter}) + ";";
        } else {
            result += letter;
        }
    }
    return result;
}

std::string asBase64(const std::string& bytes)
{
    std::string text(AV_BASE64_SIZE(bytes.size()), '\0');
    av_base64_encode(text.data(), static_cast<int>(text.size()),
                     reinterpret_cast<const std::uint8_t*>(bytes.data()),
                     static_cast<int>(bytes.size()));
    text.pop_back();
    return text;
}

class SvgCanvas : public Canvas {
public:
    SvgCanvas(int width, int height)
    {
        out_.imbue(std::locale::classic());
        out_ << std::fixed << std::setprecision(2) << "<?xml version='1.0' encoding='UTF-8'?>\n"
             << "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'"
             << " width='" << width << "' height='" << height << "' viewBox='0 0 " << width << ' '
             << height
             << "' font-family='DejaVu Sans, Verdana, sans-serif' stroke-linejoin='round'>\n"
             << "<rect width='100%' height='100%' fill='white'/>\n<g>\n";
    }

    void draw(std::span<const Pixel> points, const Pen& pen) override
    {
        out_ << (points.size() > 2 ? "<polygon" : "<polyline") << " points='";
        for (const Pixel& point : points) {
            out_ << point.x() << ',' << point.y() << ' ';
        }
        out_ << '\'';
        putPen(pen);
        out_ << "/>\n";
    }

    void draw(const Bitmap& bitmap, const Frame& frame) override
    {
        const auto png = createPngCanvas(bitmap.width, bitmap.height);
        png->draw(bitmap, {Pixel(0, 0), Pixel(bitmap.width, bitmap.height)});

        out_ << "<image";
        putFrame(frame);
        out_ << " preserveAspectRatio='none' xlink:href='data:image/png;base64,"
             << asBase64(png->finish()) << "'/>\n";
    }

    void write(const std::string& text, const Pixel& position, const Lettering& style) override
    {
        out_ << "<text x='" << position.x() << "' y='" << position.y() << "' font-size='"
             << style.size << '\'' << (style.isBold ? " font-weight='bold'" : "");
        if (style.anchor > 0) {
            out_ << " text-anchor='" << (style.anchor < 1 ? "middle" : "end") << '\'';
        }
        if (style.hasHalo) {
            out_ << " paint-order='stroke'";
            putPen({.line = Colour{0xffffff, 0.85}, .fill = style.colour, .width = 3});
        } else {
            putPen({.fill = style.colour});
        }
        out_ << '>' << asXmlText(text) << "</text>\n";
    }

    void clip(const std::optional<Frame>& frame) override
    {
        out_ << "</g>\n";
        if (!frame) {
            out_ << "<g>\n";
            return;
        }
        out_ << "<clipPath id='clip" << ++clipCount_ << "'><rect";
        putFrame(*frame);
        out_ << "/></clipPath>\n<g clip-path='url(#clip" << clipCount_ << ")'>\n";
    }

    [[nodiscard]] std::string finish() override { return out_.str() + "</g>\n</svg>\n"; }

private:
    void putFrame(const Frame& frame)
    {
        out_ << " x='" << frame.min().x() << "' y='" << frame.min().y() << "' width='"
             << frame.sizes().x() << "' height='" << frame.sizes().y() << '\'';
    }

    void putColour(const char* role, Colour colour)
    {
        out_ << ' ' << role << "='#" << std::hex << std::setw(6) << std::setfill('0') << colour.rgb
             << std::dec << '\'';
        if (colour.opacity < 1) {
            out_ << ' ' << role << "-opacity='" << colour.opacity << '\'';
        }
    }

    void putPen(const Pen& pen)
    {
        if (pen.fill) {
            putColour("fill", *pen.fill);
        } else {
            out_ << " fill='none'";
        }
        if (pen.line) {
            putColour("stroke", *pen.line);
            out_ << " stroke-width='" << pen.width << '\'';
        }
        if (pen.dash > 0) {
            out_ << " stroke-dasharray='" << pen.dash << '\'';
        }
    }

    std::ostringstream out_;
    int clipCount_ = 0;
};

} // namespace

std::unique_ptr<Canvas> createSvgCanvas(int width, int height)
{
    return std::make_unique<SvgCanvas>(width, height);
}

} // namespace scenesound::core
