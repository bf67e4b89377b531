#include "apps/viewer/drawing/sky_painter.h"

#include <numbers>

namespace scenesound::core::view {

namespace {

constexpr std::string_view skyVertexSource = R"(
uniform mat4 projection;
uniform mat3 toEye;
uniform mat3 face;

out vec3 direction;
out vec2 texturePoint;

void main()
{
    texturePoint = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    direction = face * vec3(2 * texturePoint - 1, -1);
    gl_Position = projection * vec4(toEye * direction, 0);
}
)";

constexpr std::string_view skyFragmentSource = R"(
uniform sampler2D gradient;
uniform sampler2D panorama;
uniform bool hasPanorama;

in vec3 direction;
in vec2 texturePoint;

out vec4 result;

void main()
{
    float fromZenith = atan(length(direction.xz), direction.y) / 3.14159265;
    result = textureLod(gradient, vec2(fromZenith, 0.5), 0);
    if (hasPanorama) {
        vec4 texel = texture(panorama, texturePoint);
        result.rgb = texel.rgb + result.rgb * (1 - texel.a);
    }
}
)";

/// The first colour is at the angle 0, and the last goes on for ever.
Vector3 colorAtAngle(const Floats& colors, const Floats& angles, double angle)
{
    const std::size_t count = std::min(colors.size() / 3, angles.size() + 1);
    double before = 0;
    for (std::size_t index = 1; index < count; ++index) {
        if (const double after = angles[index - 1]; angle < after) {
            const double share = (angle - before) / (after - before);
            return (1 - share) * toVector(elementOf(colors, index - 1, 3)) +
                   share * toVector(elementOf(colors, index, 3));
        }
        before = angles[index - 1];
    }
    return count > 0 ? toVector(elementOf(colors, count - 1, 3)) : Vector3::Zero();
}

Image gradientOf(const Node& background)
{
    constexpr int steps = 4096;

    const auto& skyColors = background.get<Floats>("skyColor");
    const auto& skyAngles = background.get<Floats>("skyAngle");
    const auto& groundColors = background.get<Floats>("groundColor");
    const auto& groundAngles = background.get<Floats>("groundAngle");
    const double groundReach =
        groundAngles.empty() || groundColors.empty() ? 0 : groundAngles.back();

    Image image(steps, 1);
    auto byte = image.bytes.begin();
    for (int step = 0; step < steps; ++step) {
        const double fromZenith = std::numbers::pi * (step + 0.5) / steps;
        const double fromNadir = std::numbers::pi - fromZenith;
        const Vector3 color = fromNadir <= groundReach
                                  ? colorAtAngle(groundColors, groundAngles, fromNadir)
                                  : colorAtAngle(skyColors, skyAngles, fromZenith);
        for (const double part : {color.x(), color.y(), color.z(), 1.0}) {
            *byte++ = static_cast<std::uint8_t>(std::lround(255 * std::clamp(part, 0.0, 1.0)));
        }
    }
    return image;
}

/// From the front to each side of the cube, in the order of `Sky::panorama`.
Matrix3 turnToFace(std::size_t face)
{
    constexpr double quarter = std::numbers::pi / 2;
    constexpr std::array<Tuple, 6> turns{Tuple{0, 1, 0, 0},       Tuple{0, 1, 0, 2 * quarter},
                                         Tuple{0, 1, 0, quarter}, Tuple{0, 1, 0, -quarter},
                                         Tuple{1, 0, 0, quarter}, Tuple{1, 0, 0, -quarter}};
    return toRotation(turns[face]).toRotationMatrix().array().round();
}

} // namespace

std::shared_ptr<Sky> Sky::of(Node& background, Dependencies& dependencies, Textures& textures)
{
    dependencies.watch(background);
    auto sky = std::make_shared<Sky>();
    sky->gradient = std::make_shared<Texture>(gradientOf(background));

    std::size_t face = 0;
    for (const std::string side : {"front", "back", "left", "right", "top", "bottom"}) {
        if (const auto urls = background.type().find(side + "Url")) {
            sky->panorama[face] = textures.load(background, {*urls});
        }
        sky->panoramaNodes[face++] = childIn(background, side + "Texture");
    }
    return sky;
}

SkyPainter::SkyPainter() : program_(skyVertexSource, skyFragmentSource) {}

void SkyPainter::paint(const Sky& sky, const Matrix3& orientation, Camera camera,
                       Textures& textures) const
{
    if (camera.isOrthographic) {
        camera.setLens(nullptr, {}, {}, 1);
    }

    program_.use();
    program_.uniform("projection").set(camera.projection());
    program_.uniform("toEye").set(
        Eigen::Matrix3f((camera.pose.linear().transpose() * orientation).cast<float>()));
    program_.uniform("gradient").set(1);
    glActiveTexture(GL_TEXTURE1);
    sky.gradient->bind(false, false);
    glActiveTexture(GL_TEXTURE0);

    glBindVertexArray(array_.name());
    for (std::size_t face = 0; face < sky.panorama.size(); ++face) {
        Node* node = sky.panoramaNodes[face];
        const Texture* texture = node != nullptr ? textures.of(*node) : sky.panorama[face].get();
        if (texture != nullptr) {
            texture->bind(false, false);
        }
        program_.uniform("hasPanorama").set(texture != nullptr);
        program_.uniform("face").set(Eigen::Matrix3f(turnToFace(face).cast<float>()));
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
}

} // namespace scenesound::core::view
