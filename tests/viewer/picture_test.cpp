#include "apps/viewer/images/picture_decoder.h"
#include "apps/viewer/view.h"
#include "tests/support/checks.h"
#include "tests/support/virtual_display.h"
#include "tests/viewer/worlds.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

/// Takes screenshots that show the plane Z = 0 from -2 to 2, seen from 10 m away.
class PhotoBooth {
public:
    PhotoBooth()
    {
        VirtualDisplay::shared();
        options.size = {side, side};
        options.echo = [this](const Message& message, std::string_view /*severity*/) {
            warnings += message.text;
        };
    }

    void shoot(const std::string& body, double time = 0,
               const std::string& header = "#VRML V2.0 utf8")
    {
        options.file =
            scratch.write("scene.wrl", header + "\nViewpoint { fieldOfView " +
                                           std::to_string(2 * std::atan(0.2)) + " } " + body);
        view::takeScreenshot(options, time, scratch / "shot.png");
        picture_ =
            view::PictureDecoder({scratch / "shot.png", nullptr, ""}, side).pictureAt(0).value();
    }

    [[nodiscard]] std::vector<double> colorAt(double x, double y) const
    {
        const auto pixel = static_cast<std::size_t>(std::lround((y + 2) * perMetre - 0.5) * side +
                                                    std::lround((x + 2) * perMetre - 0.5));
        return {picture_.bytes[4 * pixel] / 255.0, picture_.bytes[4 * pixel + 1] / 255.0,
                picture_.bytes[4 * pixel + 2] / 255.0};
    }

    void expect(double x, double y, const std::vector<double>& color, double tolerance = 0.01) const
    {
        CAPTURE(x);
        CAPTURE(y);
        checkAll(colorAt(x, y), color, tolerance);
    }

    /// Round all that is not black.
    [[nodiscard]] Eigen::AlignedBox2d inked() const
    {
        Eigen::AlignedBox2d box;
        for (int pixel = 0; pixel < side * side; ++pixel) {
            const Eigen::Vector2d place =
                (Eigen::Array2i(pixel % side, pixel / side).cast<double>() + 0.5) / perMetre - 2;
            if (std::ranges::max(colorAt(place.x(), place.y())) > 0.3) {
                box.extend(place);
            }
        }
        return box;
    }

    ScratchDirectory scratch;
    view::ViewOptions options;
    std::string warnings;

private:
    static constexpr int side = 201;
    static constexpr double perMetre = side / 4.0;

    view::Image picture_;
};

const std::string unlitRoom = "NavigationInfo { headlight FALSE } ";
const std::string whiteSquare = shapeOf(squareWith(), "material Material { diffuseColor 1 1 1 }");

} // namespace

TEST_CASE_FIXTURE(PhotoBooth, "a surface has the colour of the standard's lighting equation")
{
    // The light comes in at 60 degrees, so the halfway vector is at 30.
    shoot(unlitRoom +
          "DirectionalLight { direction 0.866025 0 -0.5 intensity 0.8 ambientIntensity 0.5 color 1 "
          "1 0.5 }" +
          shapeOf(squareWith(), "material Material { diffuseColor 0.6 0 0.4 ambientIntensity 0.4 "
                                "specularColor 0 1 0 shininess 0.03125 emissiveColor 0 0 0.1 }"));
    const double diffuse = 0.5 * 0.4 + 0.8 * 0.5;
    expect(0, 0,
           {0.6 * diffuse, 0.8 * std::pow(std::cos(std::numbers::pi / 6), 4),
            0.1 + 0.5 * 0.4 * diffuse});
    expect(1.5, 0, {0, 0, 0});
}

TEST_CASE_FIXTURE(PhotoBooth,
                  "point and spot lights fall off with distance and angle, and end at their radius")
{
    shoot(unlitRoom + "PointLight { location 0 0 1 attenuation 0 0 2 radius 1.5 }" + whiteSquare);
    expect(0, 0, {0.5, 0.5, 0.5});
    CHECK(colorAt(0.75, 0)[0] == Near{0.8 / (2 * 1.25 * 1.25), 0.01});
    expect(0.9, 0.9, {0, 0, 0});

    shoot(unlitRoom + "SpotLight { location 0 0 1 beamWidth 0.2 cutOffAngle 0.7 }" + whiteSquare);
    expect(0, 0, {1, 1, 1});
    CHECK(colorAt(0.5, 0)[0] ==
          Near{std::cos(std::atan(0.5)) * (0.7 - std::atan(0.5)) / 0.5, 0.02});
    expect(0.9, 0, {0, 0, 0});
}

TEST_CASE_FIXTURE(PhotoBooth, "a DirectionalLight lights only its own group, and the headlight all")
{
    const std::string world =
        placedAt("-1 0 0", whiteSquare + "DirectionalLight { color 1 0 0 }") +
        placedAt("1 0 0", shapeOf(squareWith(), "material Material { diffuseColor 0.5 0.5 0.5 }"));
    shoot(unlitRoom + world);
    expect(-1, 0, {1, 0, 0});
    expect(1, 0, {0, 0, 0});
    shoot(world);
    expect(1, 0, {0.5, 0.5, 0.5});
}

TEST_CASE_FIXTURE(PhotoBooth,
                  "translucent shapes are blended from far to near, whatever their order")
{
    shoot(placedAt("0 0 1", shapeOf(squareWith(), glowing("1 0 0 transparency 0.5"))) +
          shapeOf(squareWith(), glowing("0 1 0 transparency 0.5")) +
          "Background { skyColor 0 0 1 }");
    expect(0, 0, {0.5, 0.25, 0.25});
}

TEST_CASE_FIXTURE(PhotoBooth, "only the front of a solid face shows, also in a mirror")
{
    shoot(placedAt("-1 1 0", shapeOf(squareWith("ccw FALSE"))) +
          placedAt("1 1 0", shapeOf(squareWith("ccw FALSE solid FALSE"))) +
          "Transform { translation 1 -1 0 scale -1 1 1 children " + whiteSquare + "}");
    expect(-1, 1, {0, 0, 0});
    expect(1, 1, {1, 1, 1});
    expect(1, -1, {1, 1, 1});
}

TEST_CASE_FIXTURE(
    PhotoBooth, "a coloured texture replaces the diffuse colour before X3D 4, and a grey one never")
{
    const std::string material = "material Material { diffuseColor 1 0.5 0 } ";
    const std::string world =
        placedAt("-1 0 0", shapeOf(squareWith(),
                                   material + "texture PixelTexture { image 1 1 3 0x80FFFF }")) +
        placedAt("1 0 0",
                 shapeOf(squareWith(), material + "texture PixelTexture { image 1 1 1 0x80 }"));
    shoot(world);
    expect(-1, 0, {0.5, 1, 1});
    expect(1, 0, {0.5, 0.25, 0});
    shoot(world, 0, "#X3D V4.0 utf8\nPROFILE Full");
    expect(-1, 0, {0.5, 0.5, 0});
}

TEST_CASE_FIXTURE(PhotoBooth, "an ImageTexture stands upright, and a TextureTransform moves it")
{
    // A file starts with its top row: red, green, and below them blue and white.
    using namespace std::string_literals;
    scratch.write("four.ppm", "P6\n2 2\n255\n\xFF\0\0\0\xFF\0\0\0\xFF\xFF\xFF\xFF"s);
    const std::string texture = R"(texture ImageTexture { url ["missing.png" "four.ppm"] })";

    shoot(shapeOf(squareWith(), texture));
    expect(-0.5, 0.5, {1, 0, 0}, 0.03);
    expect(0.5, 0.5, {0, 1, 0}, 0.03);
    expect(-0.5, -0.5, {0, 0, 1}, 0.03);
    CHECK(warnings == Containing{"falls back on 'four.ppm'"});

    shoot(shapeOf(squareWith(),
                  texture +
                      " textureTransform TextureTransform { center -0.5 -0.5 rotation 1.5708 }"));
    expect(0.5, 0.5, {1, 0, 0}, 0.03);
}

TEST_CASE_FIXTURE(PhotoBooth, "fog takes its share by distance, and leaves the Background alone")
{
    const std::string world =
        shapeOf(squareWith(), glowing("1 0 0")) + "Background { skyColor 0 1 0 }";
    shoot(world + "Fog { color 0 0 1 visibilityRange 40 }");
    expect(0, 0, {0.75, 0, 0.25});
    expect(1.5, 0, {0, 1, 0});
    shoot(world + R"(Fog { color 0 0 1 visibilityRange 40 fogType "EXPONENTIAL" })");
    expect(0, 0, {std::exp(-10.0 / 30), 0, 1 - std::exp(-10.0 / 30)});
}

TEST_CASE_FIXTURE(PhotoBooth,
                  "a Background's colours go by their angles, with the ground before the sky")
{
    shoot("Background { skyColor [1 0 0, 0 0 1] skyAngle 2 groundColor [0 1 0, 0 1 0] groundAngle "
          "1.5 }");
    const double share = (std::numbers::pi / 2 - std::atan(0.1)) / 2;
    expect(0, 1, {1 - share, 0, share});
    expect(0, -1, {0, 1, 0});
}

TEST_CASE_FIXTURE(PhotoBooth, "Switch, LOD and Billboard show what they choose")
{
    const std::string choices = "[ " + shapeOf(squareWith(), glowing("1 0 0")) +
                                shapeOf(squareWith(), glowing("0 1 0")) + "]";
    shoot(placedAt("-1 1 0", "Switch { whichChoice 1 choice " + choices + " }") +
          placedAt("1 1 0", "LOD { range 20 level " + choices + " }") +
          "Transform { translation 0 -1 0 rotation 0 1 0 3 children Billboard { children " +
          shapeOf(squareWith()) + "} }");
    expect(-1, 1, {0, 1, 0});
    expect(1, 1, {1, 0, 0});
    expect(0, -1, {1, 1, 1});
}

TEST_CASE_FIXTURE(PhotoBooth, "lines and points have their own colours or the emissive one")
{
    shoot(shapeOf("IndexedLineSet { coord Coordinate { point [-2 0 0, -1 0 0, 1 0 0, 2 0 0] } "
                  "coordIndex [0 1 -1 2 3] "
                  "color Color { color [1 0 0, 0 1 0] } colorIndex [1 0] colorPerVertex FALSE }") +
          shapeOf("PointSet { coord Coordinate { point 0 0 0 } }", glowing("0 0 1")));
    expect(-1.5, 0, {0, 1, 0});
    expect(1.5, 0, {1, 0, 0});
    expect(0, 0, {0, 0, 1});
    expect(0.5, 0, {0, 0, 0});
}

TEST_CASE_FIXTURE(PhotoBooth, "Text is justified, spaced and stretched as its FontStyle says")
{
    // Letters do not quite fill their cells.
    shoot(shapeOf(R"(Text { string "HHHH" length 1.5 })"));
    checkAll({inked().min().x(), inked().max().x(), inked().min().y()}, {0, 1.5, 0}, 0.06);
    const double capitals = inked().max().y();
    CHECK(capitals == Near{0.7, 0.1});

    shoot(shapeOf(
        R"(Text { string ["HHHHHH" "H"] maxExtent 1 fontStyle FontStyle { justify "END" spacing 1.5 } })"));
    checkAll({inked().min().x(), inked().max().x(), inked().min().y(), inked().max().y()},
             {-1, 0, -1.5, capitals}, 0.06);
}

TEST_CASE_FIXTURE(PhotoBooth, "an accent stands on its letter, however the file spells the two")
{
    shoot(shapeOf("Text { string \"\u00C9\" }"));
    const Eigen::AlignedBox2d joined = inked();
    shoot(shapeOf("Text { string \"E\u0301\" }"));
    CHECK(inked().isApprox(joined));
}

TEST_CASE_FIXTURE(PhotoBooth,
                  "a MovieTexture shows the frame of its time, forwards, backwards and in loops")
{
    // Ten frames a second, each 25 lighter than the one before.
    std::string movie = "YUV4MPEG2 W16 H16 F10:1 Cmono XCOLORRANGE=FULL\n";
    for (int frame = 0; frame < 10; ++frame) {
        movie.append("FRAME\n").append(256, static_cast<char>(25 * frame));
    }
    scratch.write("ramp.y4m", movie);
    options.engine.world.loadTime = 0;

    const auto frameAt = [this](const std::string& fields, double time) {
        shoot(shapeOf(squareWith(), R"(texture MovieTexture { url "ramp.y4m" )" + fields + " }"),
              time);
        return colorAt(0, 0)[0] * 255 / 25;
    };
    CHECK(frameAt("startTime 1", 0.5) == Near{0, 0.1});
    CHECK(frameAt("startTime 1", 1.35) == Near{3, 0.1});
    CHECK(frameAt("startTime 1", 3) == Near{9, 0.1});
    CHECK(frameAt("startTime 1 speed -2", 1.125) == Near{7, 0.1});
    CHECK(frameAt("loop TRUE", 2.55) == Near{5, 0.1});
    CHECK(frameAt("loop TRUE stopTime 0.45", 2) == Near{4, 0.1});
}

TEST_CASE_FIXTURE(PhotoBooth, "what is animated is drawn as it is then, and --fit shows all of it")
{
    const std::string world =
        shapeOf("IndexedFaceSet { coord DEF Points Coordinate {} coordIndex [0 1 2 3] }") + R"(
        DEF Clock TimeSensor { loop TRUE cycleInterval 4 }
        DEF Growth CoordinateInterpolator { key [0 1] keyValue [0 0 0, 0 0 0, 0 0 0, 0 0 0, 0 0 0, 4 0 0, 4 2 0, 0 2 0] }
        ROUTE Clock.fraction_changed TO Growth.set_fraction ROUTE Growth.value_changed TO Points.point)";
    shoot(world, 1);
    checkAll({inked().max().x(), inked().max().y()}, {1, 0.5}, 0.03);

    options.fitsWorld = true;
    shoot(world, 3);
    checkAll({inked().min().x(), inked().max().x(), inked().center().y()}, {-2 / 1.1, 2 / 1.1, 0},
             0.03);
}

TEST_CASE_FIXTURE(PhotoBooth, "an overlay's outline lies where the ellipsoid's edge is seen")
{
    options.overlays.inner = true;
    shoot("Sound { minFront 1.5 minBack 0.5 direction 1 0 0 }");
    checkAll({inked().min().x(), inked().max().x(), inked().max().y()},
             {-0.5, 1.5, std::sqrt(1.5 * 0.5)}, 0.05);
}

} // namespace scenesound::core::test
