#include "apps/viewer/drawing/shape_shader.h"

#include <string>

namespace scenesound::core::view {

namespace {

constexpr std::string_view shapeVertexSource = R"(
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 textureCoordinates;
layout(location = 3) in vec4 color;

uniform mat4 projection;
uniform mat4 toEye;
uniform mat3 normalToEye;
uniform mat3 textureTransform;
uniform float farthest;

out vec3 point;
out vec3 surfaceNormal;
out vec2 texturePoint;
out vec4 vertexColor;

void main()
{
    point = (toEye * vec4(position, 1)).xyz;
    surfaceNormal = normalize(normalToEye * normal);
    vertexColor = color;

    vec2 coordinates = textureCoordinates;
#if IS_SPHERE_MAPPED
    coordinates = surfaceNormal.xy / 2 + 0.5;
#endif
    texturePoint = (textureTransform * vec3(coordinates, 1)).xy;

    gl_Position = projection * vec4(point, 1);
    gl_ClipDistance[0] = farthest + point.z;
}
)";

constexpr std::string_view shapeFragmentSource = R"(
uniform vec4 diffuse;
uniform vec4 specular;
uniform vec4 emissive;
uniform bool isColorReplaced;
uniform float alphaCutoff;
uniform vec4 fog;
uniform vec4 lights[5 * (DIRECTIONAL_LIGHTS + LOCAL_LIGHTS) + 1];
uniform sampler2D image;

in vec3 point;
in vec3 surfaceNormal;
in vec2 texturePoint;
in vec4 vertexColor;

out vec4 result;

vec3 reflected(int first, vec3 toLight, vec3 normal, vec3 color)
{
    float facing = max(dot(normal, toLight), 0.0);
    vec3 sum = color * (lights[first + 1].w * emissive.w + lights[first].w * facing);
#if IS_SHINY
    float halfway = max(dot(normal, normalize(toLight - normalize(point))), 1e-6);
    sum += specular.rgb * lights[first].w * pow(halfway, specular.w) * sign(facing);
#endif
    return lights[first].rgb * sum;
}

vec3 fromLocalLight(int first, vec3 normal, vec3 color)
{
    vec3 offset = lights[first + 2].xyz - point;
    float distance = max(length(offset), 1e-20);
    vec3 toLight = offset / distance;

    float angle = acos(clamp(dot(-toLight, lights[first + 1].xyz), -1.0, 1.0));
    vec2 cone = lights[first + 4].xy;
    float spot = clamp((cone.y - angle) / max(cone.y - cone.x, 1e-4), 0.0, 1.0);
    float attenuation = max(dot(lights[first + 3].xyz, vec3(1, distance, distance * distance)), 1.0);
    return reflected(first, toLight, normal, color) * spot / attenuation * step(distance, lights[first + 2].w);
}

void main()
{
    result = diffuse * vertexColor;

#if IS_TEXTURED
    vec4 texel = texture(image, texturePoint);
    result.rgb = (isColorReplaced ? vec3(1) : result.rgb) * texel.rgb / max(texel.a, 1e-3);
    result.a *= texel.a;
#endif

#if IS_MASKED
    if (result.a < alphaCutoff) {
        discard;
    }
#endif

#if IS_LIT
    vec3 normal = normalize(gl_FrontFacing ? surfaceNormal : -surfaceNormal);
    vec3 sum = emissive.rgb;
    for (int light = 0; light < DIRECTIONAL_LIGHTS; ++light) {
        sum += reflected(5 * light, -lights[5 * light + 1].xyz, normal, result.rgb);
    }
    for (int light = 0; light < LOCAL_LIGHTS; ++light) {
        sum += fromLocalLight(5 * (DIRECTIONAL_LIGHTS + light), normal, result.rgb);
    }
    result.rgb = min(sum, 1.0);
#endif

#if HAS_FOG
    float share = min(length(point) / abs(fog.w), 0.9999);
    result.rgb = mix(fog.rgb, result.rgb, fog.w > 0 ? 1 - share : exp(-share / (1 - share)));
#endif
}
)";

std::string definitionsFor(const ShapeShader::Features& features)
{
    std::string text;
    const auto define = [&text](std::string_view name, auto value) {
        text.append("#define ").append(name).append(" ").append(std::to_string(value)).append("\n");
    };
    define("DIRECTIONAL_LIGHTS", features.directionalLights);
    define("LOCAL_LIGHTS", features.localLights);
    define("IS_LIT", features.isLit);
    define("IS_SHINY", features.isShiny);
    define("IS_TEXTURED", features.isTextured);
    define("IS_SPHERE_MAPPED", features.isSphereMapped);
    define("IS_MASKED", features.isMasked);
    define("HAS_FOG", features.hasFog);
    return text;
}

} // namespace

ShapeShader::ShapeShader(const Features& features)
    : program(shapeVertexSource, shapeFragmentSource, definitionsFor(features))
{
}

} // namespace scenesound::core::view
