#include "apps/viewer/drawing/gl.h"

#include "scenegraph/diagnostics.h"

#include <array>

namespace scenesound::core::view {

namespace {

void attachShader(GLuint program, GLenum kind, const std::string& source)
{
    const GLuint shader = glCreateShader(kind);
    const char* text = source.c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);

    GLint isCompiled = GL_FALSE;
    std::array<char, 2000> log{};
    glGetShaderiv(shader, GL_COMPILE_STATUS, &isCompiled);
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    glDeleteShader(shader);
    if (isCompiled == GL_FALSE) {
        throw Error(std::string("the graphics driver refuses a shader: ") + log.data());
    }
}

} // namespace

GlObject::GlObject(Kind kind) : kind_(kind)
{
    switch (kind_) {
    case Kind::Buffer:
        glGenBuffers(1, &name_);
        break;
    case Kind::VertexArray:
        glGenVertexArrays(1, &name_);
        break;
    case Kind::Texture:
        glGenTextures(1, &name_);
        break;
    case Kind::Framebuffer:
        glGenFramebuffers(1, &name_);
        break;
    case Kind::Renderbuffer:
        glGenRenderbuffers(1, &name_);
        break;
    case Kind::Program:
        name_ = glCreateProgram();
        break;
    }
}

GlObject::~GlObject()
{
    switch (kind_) {
    case Kind::Buffer:
        glDeleteBuffers(1, &name_);
        break;
    case Kind::VertexArray:
        glDeleteVertexArrays(1, &name_);
        break;
    case Kind::Texture:
        glDeleteTextures(1, &name_);
        break;
    case Kind::Framebuffer:
        glDeleteFramebuffers(1, &name_);
        break;
    case Kind::Renderbuffer:
        glDeleteRenderbuffers(1, &name_);
        break;
    case Kind::Program:
        glDeleteProgram(name_);
        break;
    }
}

bool isSoftwareRenderer()
{
    const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    return name.starts_with("llvmpipe") || name.starts_with("softpipe");
}

Program::Program(std::string_view vertexSource, std::string_view fragmentSource,
                 std::string_view definitions)
{
    const std::string start = std::string("#version 330 core\n").append(definitions);
    attachShader(program_.name(), GL_VERTEX_SHADER, std::string(start).append(vertexSource));
    attachShader(program_.name(), GL_FRAGMENT_SHADER, std::string(start).append(fragmentSource));
    glLinkProgram(program_.name());

    GLint isLinked = GL_FALSE;
    glGetProgramiv(program_.name(), GL_LINK_STATUS, &isLinked);
    if (isLinked == GL_FALSE) {
        std::array<char, 2000> log{};
        glGetProgramInfoLog(program_.name(), log.size(), nullptr, log.data());
        throw Error(std::string("the graphics driver refuses a program: ") + log.data());
    }
}

} // namespace scenesound::core::view
