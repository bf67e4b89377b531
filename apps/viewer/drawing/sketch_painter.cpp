#include "apps/viewer/drawing/sketch_painter.h"

namespace scenesound::core::view {

namespace {

constexpr int shellColumns = 64;
constexpr int shellRows = 32;

/// An instance for each row of a sphere.
constexpr std::string_view shellVertexSource = R"(
uniform mat4 projection;
uniform mat4 toEye;
uniform vec2 grid;

out vec3 point;
out vec3 normal;

void main()
{
    float around = 6.2831853 * (gl_VertexID >> 1) / grid.x;
    float along = 3.14159265 * (gl_InstanceID + (gl_VertexID & 1)) / grid.y;
    vec3 onSphere = vec3(sin(along) * vec2(cos(around), sin(around)), cos(along));
    point = (toEye * vec4(onSphere, 1)).xyz;
    normal = normalize(transpose(inverse(mat3(toEye))) * onSphere);
    gl_Position = projection * vec4(point, 1);
}
)";

constexpr std::string_view shellFragmentSource = R"(
uniform vec4 color;

in vec3 point;
in vec3 normal;

out vec4 result;

void main()
{
    float rim = 1 - abs(dot(normalize(normal), normalize(point)));
    result = vec4(color.rgb, color.a * (0.15 + rim * rim));
}
)";

/// An instance for each stroke: a band with a pixel to spare on each side, in which it fades.
constexpr std::string_view strokeVertexSource = R"(
layout(location = 0) in vec4 from; // With the width.
layout(location = 1) in vec3 to;
layout(location = 2) in vec4 color;

uniform mat4 projection;
uniform vec2 size;

flat out vec4 strokeColor;
flat out float reach;
noperspective out float across;

void main()
{
    vec4 start = projection * vec4(from.xyz, 1);
    vec4 end = projection * vec4(to, 1);
    vec2 along = normalize((end.xy / end.w - start.xy / start.w) * size);

    strokeColor = color;
    reach = from.w / 2 + 0.5;
    across = (gl_VertexID & 1) == 0 ? -reach : reach;
    gl_Position = gl_VertexID < 2 ? start : end;
    gl_Position.xy += vec2(-along.y, along.x) * across * 2 / size * gl_Position.w;
}
)";

constexpr std::string_view strokeFragmentSource = R"(
uniform float strength;

flat in vec4 strokeColor;
flat in float reach;
noperspective in float across;

out vec4 result;

void main()
{
    result = vec4(strokeColor.rgb, strokeColor.a * strength * clamp(reach - abs(across), 0.0, 1.0));
}
)";

/// Cuts off what is nearer than `nearest`. Returns whether anything is left.
bool clipStroke(Vector3& from, Vector3& to, double nearest)
{
    if (from.z() > to.z()) {
        std::swap(from, to);
    }
    if (to.z() > -nearest) {
        to = from + (to - from) * (-nearest - from.z()) / (to.z() - from.z());
    }
    return from.z() < -nearest && from.allFinite() && to.allFinite();
}

} // namespace

SketchPainter::SketchPainter()
    : shellProgram_(shellVertexSource, shellFragmentSource),
      strokeProgram_(strokeVertexSource, strokeFragmentSource)
{
}

void SketchPainter::paint(const Sketch& sketch, const Camera& camera, float pixelScale)
{
    glEnable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    paintShells(sketch, camera);
    if (!sketch.strokes.empty()) {
        paintStrokes(sketch, camera, pixelScale);
    }
    glDepthMask(GL_TRUE);
}

void SketchPainter::paintShells(const Sketch& sketch, const Camera& camera) const
{
    shellProgram_.use();
    shellProgram_.uniform("projection").set(camera.projection());
    shellProgram_.uniform("grid").set(Eigen::Vector2f(shellColumns, shellRows));
    glBindVertexArray(shellArray_.name());

    for (const Sketch::Shell& shell : sketch.shells) {
        const Eigen::Affine3d toEye(camera.pose.inverse() * shell.fromSphere);
        shellProgram_.uniform("toEye").set(Eigen::Matrix4f(toEye.matrix().cast<float>()));
        shellProgram_.uniform("color").set(shell.color);
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 2 * (shellColumns + 1), shellRows);
    }
}

void SketchPainter::paintStrokes(const Sketch& sketch, const Camera& camera, float pixelScale)
{
    constexpr float hiddenStrength = 0.2F;

    const Affine toEye = camera.pose.inverse();
    std::vector<Eigen::Vector4f> starts;
    std::vector<Eigen::Vector3f> ends;
    std::vector<Color> colors;
    for (const Sketch::Stroke& stroke : sketch.strokes) {
        Vector3 from = toEye * stroke.from;
        Vector3 to = toEye * stroke.to;
        if (clipStroke(from, to, 1.01 * camera.nearest)) {
            starts.push_back(joined(from.cast<float>(), stroke.width * pixelScale));
            ends.emplace_back(to.cast<float>());
            colors.push_back(stroke.color);
        }
    }

    glBindVertexArray(strokeArray_.name());
    strokeBuffers_[0].fill(0, starts, GL_STREAM_DRAW);
    strokeBuffers_[1].fill(1, ends, GL_STREAM_DRAW);
    strokeBuffers_[2].fill(2, colors, GL_STREAM_DRAW);
    for (GLuint attribute = 0; attribute < strokeBuffers_.size(); ++attribute) {
        glVertexAttribDivisor(attribute, 1);
    }

    strokeProgram_.use();
    strokeProgram_.uniform("projection").set(camera.projection());
    strokeProgram_.uniform("size").set(
        Eigen::Vector2f(Eigen::Vector2i(camera.size.width, camera.size.height).cast<float>()));
    for (const bool isHidden : {true, false}) {
        glDepthFunc(isHidden ? GL_LESS : GL_GEQUAL);
        strokeProgram_.uniform("strength").set(isHidden ? hiddenStrength : 1.0F);
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(starts.size()));
    }
}

} // namespace scenesound::core::view
