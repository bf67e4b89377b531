#pragma once

#include <Eigen/Core>
#include <epoxy/gl.h>

#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

// Ownership of OpenGL's objects. The context must be current for as long as any of them exists.

namespace scenesound::core::view {

class GlObject {
public:
    enum class Kind : std::uint8_t {
        Buffer,
        VertexArray,
        Texture,
        Framebuffer,
        Renderbuffer,
        Program
    };

    explicit GlObject(Kind kind);
    GlObject(const GlObject&) = delete;
    GlObject& operator=(const GlObject&) = delete;
    ~GlObject();

    [[nodiscard]] GLuint name() const { return name_; }

private:
    Kind kind_;
    GLuint name_ = 0;
};

/// A buffer that feeds one attribute of the vertex array that is bound.
class AttributeBuffer {
public:
    /// Each element is so many floats.
    template <typename Element>
    void fill(GLuint attribute, const std::vector<Element>& elements, GLenum usage)
    {
        glBindBuffer(GL_ARRAY_BUFFER, buffer_.name());
        glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(std::span(elements).size_bytes()),
                     elements.data(), usage);
        glVertexAttribPointer(attribute, sizeof(Element) / sizeof(GLfloat), GL_FLOAT, GL_FALSE, 0,
                              nullptr);
        glEnableVertexAttribArray(attribute);
    }

private:
    GlObject buffer_{GlObject::Kind::Buffer};
};

/// Its setters are for the program that is in use.
class Uniform {
public:
    explicit Uniform(GLint location) : location_(location) {}

    void set(bool value) const { glUniform1i(location_, value ? 1 : 0); }
    void set(int value) const { glUniform1i(location_, value); }
    void set(float value) const { glUniform1f(location_, value); }
    void set(const Eigen::Vector2f& value) const { glUniform2fv(location_, 1, value.data()); }
    void set(const Eigen::Vector4f& value) const { glUniform4fv(location_, 1, value.data()); }
    void set(const Eigen::Matrix3f& value) const
    {
        glUniformMatrix3fv(location_, 1, GL_FALSE, value.data());
    }
    void set(const Eigen::Matrix4f& value) const
    {
        glUniformMatrix4fv(location_, 1, GL_FALSE, value.data());
    }

    void set(std::span<const Eigen::Vector4f> values) const
    {
        if (!values.empty()) {
            glUniform4fv(location_, static_cast<GLsizei>(values.size()), values.front().data());
        }
    }

private:
    GLint location_;
};

class Program {
public:
    /// The sources lack their #version line. Throws an Error with the driver's complaint.
    Program(std::string_view vertexSource, std::string_view fragmentSource,
            std::string_view definitions = {});

    void use() const { glUseProgram(program_.name()); }
    [[nodiscard]] Uniform uniform(const char* name) const
    {
        return Uniform(glGetUniformLocation(program_.name(), name));
    }

private:
    GlObject program_{GlObject::Kind::Program};
};

/// Whether the processor does the drawing, and so had better be spared what is only nice to have.
bool isSoftwareRenderer();

inline void setEnabled(GLenum capability, bool isEnabled)
{
    if (isEnabled) {
        glEnable(capability);
    } else {
        glDisable(capability);
    }
}

inline Eigen::Vector4f joined(const Eigen::Vector3f& first, float last)
{
    return {first.x(), first.y(), first.z(), last};
}

} // namespace scenesound::core::view
