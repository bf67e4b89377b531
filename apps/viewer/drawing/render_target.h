#pragma once

#include "apps/viewer/drawing/gl.h"
#include "apps/viewer/images/image.h"
#include "apps/viewer/scene/camera.h"

namespace scenesound::core::view {

/// Colour and a depth of floats to draw into, which a window's own buffers do not offer.
class RenderTarget {
public:
    /// 0 samples is none but the pixel's own. Throws an Error if the driver cannot make it.
    RenderTarget(Size size, int samples);

    [[nodiscard]] Size size() const { return size_; }

    void bind() const;

    /// Into a framebuffer of the same size, which is bound afterwards. 0 is the window's.
    void copyTo(GLuint framebuffer) const;
    void copyTo(const RenderTarget& other) const { copyTo(other.framebuffer_.name()); }

    /// It must have no samples.
    [[nodiscard]] Image read() const;

private:
    Size size_;
    GlObject framebuffer_{GlObject::Kind::Framebuffer};
    GlObject color_{GlObject::Kind::Renderbuffer};
    GlObject depth_{GlObject::Kind::Renderbuffer};
};

} // namespace scenesound::core::view
