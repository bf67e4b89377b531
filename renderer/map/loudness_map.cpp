#include "renderer/map/loudness_map.h"

#include "renderer/acoustics/shape_tree.h"
#include "renderer/map/level_grid.h"
#include "renderer/map/map_legend.h"

#include <algorithm>
#include <array>

namespace scenesound::core::map_style {
namespace {

class MapPainter {
public:
    MapPainter(const FloorPlan& plan, const MapSettings& settings, Canvas& canvas)
        : plan_(plan), canvas_(canvas),
          frame_(Pixel(64, 62), Pixel(settings.width - legendWidth - 24, settings.height - 46)),
          pixelsPerMetre_(frame_.sizes().cwiseQuotient(plan.area.sizes()).minCoeff()),
          area_(plan.area.center() - frame_.sizes() / pixelsPerMetre_ / 2,
                plan.area.center() + frame_.sizes() / pixelsPerMetre_ / 2)
    {
    }

    void paint(const std::string& title, const std::string& subtitle,
               const std::optional<MapShading>& shading)
    {
        canvas_.write(title, {frame_.min().x(), 28}, {.size = 16, .colour = ink, .isBold = true});
        canvas_.write(subtitle, {frame_.min().x(), 48}, {.colour = faintInk});
        drawLegend(canvas_, {frame_.max().x() + 24, frame_.min().y()}, paintLevels(shading),
                   shading ? MapShadows::Shown : MapShadows::None);
        paintAxis(0);
        paintAxis(1);

        canvas_.clip(frame_);
        paintOutlines();
        paintScaleBar();
        paintMarks();
        paintLabels();
        canvas_.clip(std::nullopt);
        drawFrame(canvas_, frame_, {.line = faintInk});
    }

private:
    struct Label {
        std::string text;
        Pixel position;
        Colour colour;
    };

    /// What lies very far outside is pulled in, since cairo's coordinates overflow.
    [[nodiscard]] Pixel toPixel(const PlanPoint& point) const
    {
        constexpr double farthest = 1e5;
        const Pixel offset = (point - area_.center()) * pixelsPerMetre_;
        if (!offset.allFinite()) {
            return Pixel::Constant(farthest);
        }
        return frame_.center() + offset / std::max(offset.norm() / farthest, 1.0);
    }

    LevelScale paintLevels(const std::optional<MapShading>& shading)
    {
        const LevelGrid grid(plan_, area_, static_cast<int>(frame_.sizes().x()),
                             static_cast<int>(frame_.sizes().y()), shading);
        const LevelScale scale(grid.decibels);

        Bitmap bitmap{grid.columns, grid.rows, {}};
        for (const float level : grid.decibels) {
            bitmap.pixels.push_back(scale.colourOf(level));
        }
        for (std::size_t cell = 0; cell < grid.isCut.size(); ++cell) {
            if (grid.isCut[cell]) {
                bitmap.pixels[cell] = ink.rgb;
            }
        }
        canvas_.draw(bitmap, frame_);
        return scale;
    }

    [[nodiscard]] double tickStep() const { return roundStep(70 / pixelsPerMetre_); }

    /// 0 is x, along the bottom; 1 is z, down the left.
    void paintAxis(int axis)
    {
        const Pixel corner = frame_.corner(Frame::TopLeft); // To Eigen, y runs up.
        const Pixel outwards = axis == 0 ? Pixel(0, 5) : Pixel(-5, 0);
        const Lettering lettering{.size = 11, .colour = faintInk, .anchor = axis == 0 ? 0.5 : 1};
        const Pixel textOffset = axis == 0 ? Pixel(0, 18) : Pixel(-8, 4);

        const double first = std::ceil(area_.min()[axis] / tickStep());
        for (int index = 0; index <= static_cast<int>(area_.sizes()[axis] / tickStep()); ++index) {
            const double metres = (first + index) * tickStep() + 0.0;
            Pixel tick = corner;
            tick[axis] = frame_.min()[axis] + (metres - area_.min()[axis]) * pixelsPerMetre_;
            if (frame_.contains(tick)) {
                canvas_.draw(std::array<Pixel, 2>{tick, tick + outwards}, {.line = faintInk});
                canvas_.write(toText(metres), tick + textOffset, lettering);
            }
        }
        canvas_.write(axis == 0 ? "x (m)" : "z (m)",
                      axis == 0 ? Pixel(frame_.center().x(), corner.y() + 36)
                                : Pixel(corner.x() - 8, frame_.min().y() - 8),
                      lettering);
    }

    void paintScaleBar()
    {
        const Pixel start = frame_.corner(Frame::TopLeft) + Pixel(16, -18);
        const Frame bar(start, start + Pixel(tickStep() * pixelsPerMetre_, 4));
        drawFrame(canvas_, bar, {white, ink, 1});
        canvas_.write(toText(tickStep()) + " m", Pixel(bar.center().x(), start.y() - 6),
                      {.colour = ink, .anchor = 0.5, .hasHalo = true});
        taken_.emplace_back(start - Pixel(0, 20), bar.max());
    }

    void paintOutline(const Outline& outline, const Pen& pen)
    {
        std::vector<Pixel> points;
        Frame extent;
        for (const PlanPoint& point : outline) {
            extent.extend(points.emplace_back(toPixel(point)));
        }
        if (extent.intersects(frame_) && extent.sizes().maxCoeff() > 2) {
            canvas_.draw(points, pen);
        }
    }

    void paintOutlines()
    {
        for (const Outline& shape : plan_.shapes) {
            paintOutline(shape, shapePen);
        }
        for (const PlanSound& sound : plan_.sounds) {
            for (const PlanEllipsoid& ellipsoid : sound.ellipsoids) {
                if (ellipsoid.isCut) {
                    paintOutline(ellipsoid.outline, ellipsoid.isInner ? innerPen : outerPen);
                } else if (!ellipsoid.isInner) {
                    paintOutline(ellipsoid.outline, shadowPen);
                }
            }
        }
    }

    /// Keeps labels off a mark, and notes its own. Returns its place.
    Pixel addMark(const PlanPoint& point, std::string_view label, Colour colour)
    {
        constexpr std::size_t longest = 40;
        Pixel position = toPixel(point);
        if (frame_.contains(position)) {
            taken_.emplace_back(position - Pixel(6, 6), position + Pixel(6, 6));
            labels_.push_back({asLabel(label, longest), position, colour});
        }
        return position;
    }

    void paintMarks()
    {
        for (const PlanSound& sound : plan_.sounds) {
            for (const auto& [channel, position] : sound.splits) {
                canvas_.draw(std::array{toPixel(sound.position), toPixel(position)},
                             {.line = Colour{0xffffff, 0.6}});
            }
            drawSound(canvas_, addMark(sound.position, sound.label, ink), sound.isPlaying);
        }
        for (const PlanSound& sound : plan_.sounds) {
            for (const auto& [channel, position] : sound.splits) {
                drawSplit(canvas_, addMark(position, "ch " + std::to_string(channel), ink));
            }
        }
        for (const PlanViewer& viewpoint : plan_.viewpoints) {
            drawViewpoint(canvas_, addMark(viewpoint.position, viewpoint.label, blue),
                          viewpoint.forward);
        }
        drawListener(canvas_, addMark(plan_.listener.position, "", blue), plan_.listener.forward);
    }

    /// Each goes to the first side of its mark that is free. With none free, it is left out.
    void paintLabels()
    {
        constexpr double size = 12;
        for (const Label& label : labels_) {
            const double width = static_cast<double>(label.text.size()) * size * 0.62;
            for (const auto& [offset, anchor] : {std::pair(Pixel(11, 4), 0.0),
                                                 {Pixel(-11, 4), 1.0},
                                                 {Pixel(0, -12), 0.5},
                                                 {Pixel(0, 21), 0.5},
                                                 {Pixel(9, -11), 0.0},
                                                 {Pixel(9, 20), 0.0},
                                                 {Pixel(-9, -11), 1.0},
                                                 {Pixel(-9, 20), 1.0}}) {
                const Pixel start = label.position + offset - Pixel(anchor * width, 0);
                const Frame box(start - Pixel(0, size - 1), start + Pixel(width, 3));
                const auto overlaps = [&box](const Frame& other) { return other.intersects(box); };
                if (width > 0 && frame_.contains(box) && std::ranges::none_of(taken_, overlaps)) {
                    taken_.push_back(box);
                    canvas_.write(label.text, label.position + offset,
                                  {size, label.colour, anchor, false, true});
                    break;
                }
            }
        }
    }

    const FloorPlan& plan_;
    Canvas& canvas_;
    Frame frame_;
    double pixelsPerMetre_;
    PlanArea area_; ///< The plan's, widened to the frame's shape.
    std::vector<Label> labels_;
    std::vector<Frame> taken_;
};

} // namespace
} // namespace scenesound::core::map_style

namespace scenesound::core {

std::string drawLoudnessMap(const World& world, const MapSettings& settings,
                            const Propagation& propagation)
{
    const FloorPlan plan(world, settings.plan);
    const auto canvas = settings.format == PictureFormat::Png
                            ? createPngCanvas(settings.width, settings.height)
                            : createSvgCanvas(settings.width, settings.height);

    std::optional<ShapeTree> shapes;
    std::optional<MapShading> shading;
    if (propagation.hasOcclusion) {
        shapes.emplace(world.tree().scene()).update(world.tree().listener().pose());
        shading.emplace(MapShading{shapes->obstacles(), propagation});
    }

    const EventLoop& clock = world.scene().events();
    const std::filesystem::path file = world.scene().file();
    const auto rounded = [](double number) {
        return toText(std::round(number * 1000) / 1000 + 0.0);
    };
    map_style::MapPainter(plan, settings, *canvas)
        .paint(map_style::asLabel(file.filename().string(), 60),
               "From above, at y = " + rounded(plan.height) + " m and " +
                   rounded(clock.now() - clock.loadTime()) + " s, " +
                   (settings.plan.isOnlyPlaying ? "with the Sounds that play"
                                                : "as if all Sounds played"),
               shading);
    return canvas->finish();
}

} // namespace scenesound::core
