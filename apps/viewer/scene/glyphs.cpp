#include "apps/viewer/scene/glyphs.h"

#include <GL/glu.h>
#include <cairo.h>

#include <array>
#include <deque>
#include <memory>

namespace scenesound::core::view {

namespace {

/// Outlines are taken at this size, to a tenth of a unit.
constexpr double outlineSize = 64;

/// Fills outlines by the non-zero winding rule, which GLU's tessellator does without any GL
/// context.
class OutlineFiller {
public:
    OutlineFiller()
    {
        // With a callback for edge flags it gives only plain triangles.
        setCallback(
            GLU_TESS_EDGE_FLAG, +[](GLboolean) {});
        setCallback(GLU_TESS_VERTEX_DATA, &addCorner);
        setCallback(GLU_TESS_COMBINE_DATA, &addCrossing);
        gluTessProperty(tessellator_.get(), GLU_TESS_WINDING_RULE, GLU_TESS_WINDING_NONZERO);
        gluTessNormal(tessellator_.get(), 0, 0, 1);
    }

    std::vector<Eigen::Vector2f> fill(const cairo_path_t& path)
    {
        gluTessBeginPolygon(tessellator_.get(), this);
        gluTessBeginContour(tessellator_.get());
        for (int index = 0; index < path.num_data; index += path.data[index].header.length) {
            if (path.data[index].header.type == CAIRO_PATH_CLOSE_PATH) {
                gluTessEndContour(tessellator_.get());
                gluTessBeginContour(tessellator_.get());
            } else {
                const auto& [x, y] = path.data[index + 1].point;
                Point& point = points_.emplace_back(Point{x / outlineSize, -y / outlineSize, 0});
                gluTessVertex(tessellator_.get(), point.data(), &point);
            }
        }
        gluTessEndContour(tessellator_.get());
        gluTessEndPolygon(tessellator_.get());
        return std::move(corners_);
    }

private:
    using Point = std::array<double, 3>;

    template <typename Function>
    void setCallback(GLenum occasion, Function* function)
    {
        gluTessCallback(tessellator_.get(), occasion, reinterpret_cast<_GLUfuncptr>(function));
    }

    static void addCorner(const Point* point, OutlineFiller* self)
    {
        self->corners_.emplace_back(Eigen::Vector2d((*point)[0], (*point)[1]).cast<float>());
    }

    static void addCrossing(const double* position, Point** /*neighbours*/, float* /*weights*/,
                            Point** result, OutlineFiller* self)
    {
        *result = &self->points_.emplace_back(Point{position[0], position[1], 0});
    }

    std::unique_ptr<GLUtesselator, decltype(&gluDeleteTess)> tessellator_{gluNewTess(),
                                                                          gluDeleteTess};
    std::deque<Point> points_;
    std::vector<Eigen::Vector2f> corners_;
};

Glyph traceGlyph(const Typeface& typeface, const std::string& character)
{
    const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface(
        cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1), cairo_surface_destroy);
    const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> pen(cairo_create(surface.get()),
                                                                 cairo_destroy);
    const std::unique_ptr<cairo_font_options_t, decltype(&cairo_font_options_destroy)> options(
        cairo_font_options_create(), cairo_font_options_destroy);

    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(pen.get(), options.get());
    cairo_select_font_face(pen.get(), typeface.family.c_str(),
                           typeface.isItalic ? CAIRO_FONT_SLANT_ITALIC : CAIRO_FONT_SLANT_NORMAL,
                           typeface.isBold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(pen.get(), outlineSize);

    cairo_text_extents_t extents{};
    cairo_text_extents(pen.get(), character.c_str(), &extents);
    cairo_text_path(pen.get(), character.c_str());
    const std::unique_ptr<cairo_path_t, decltype(&cairo_path_destroy)> path(
        cairo_copy_path_flat(pen.get()), cairo_path_destroy);
    return {OutlineFiller().fill(*path), static_cast<float>(extents.x_advance / outlineSize)};
}

} // namespace

const Glyph& Glyphs::of(const Typeface& typeface, const std::string& character)
{
    const auto [entry, isNew] = known_[typeface].try_emplace(character);
    if (isNew) {
        entry->second = traceGlyph(typeface, character);
    }
    return entry->second;
}

} // namespace scenesound::core::view
