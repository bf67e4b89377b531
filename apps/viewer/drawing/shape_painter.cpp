#include "apps/viewer/drawing/shape_painter.h"

namespace scenesound::core::view {

/// A Figure that OpenGL has.
class FigureBuffers {
public:
    explicit FigureBuffers(const Figure& figure)
    {
        const Mesh& mesh = figure.mesh;
        glBindVertexArray(array_.name());
        add(ShapeShader::Position, mesh.positions);
        add(ShapeShader::Normal, mesh.normals);
        add(ShapeShader::TextureCoordinates, mesh.textureCoordinates);
        add(ShapeShader::VertexColor, mesh.colors);

        const std::size_t indexBytes = std::span(mesh.triangles).size_bytes();
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_.name());
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, static_cast<GLsizeiptr>(indexBytes),
                     mesh.triangles.data(), GL_STATIC_DRAW);
        bytes_ += indexBytes;
    }

    [[nodiscard]] std::size_t bytes() const { return bytes_; }

    void draw(const Figure& figure) const
    {
        glBindVertexArray(array_.name());
        if (figure.mesh.colors.empty()) {
            glVertexAttrib4f(ShapeShader::VertexColor, 1, 1, 1, 1);
        }
        if (figure.hasFaces()) {
            glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(3 * figure.mesh.triangles.size()),
                           GL_UNSIGNED_INT, nullptr);
        } else {
            glDrawArrays(figure.kind == Figure::Kind::Lines ? GL_LINES : GL_POINTS, 0,
                         static_cast<GLsizei>(figure.mesh.positions.size()));
        }
    }

private:
    template <typename Element>
    void add(ShapeShader::Attribute attribute, const std::vector<Element>& elements)
    {
        if (!elements.empty()) {
            attributes_.emplace_back().fill(attribute, elements, GL_STATIC_DRAW);
            bytes_ += std::span(elements).size_bytes();
        }
    }

    GlObject array_{GlObject::Kind::VertexArray};
    GlObject indices_{GlObject::Kind::Buffer};
    std::list<AttributeBuffer> attributes_;
    std::size_t bytes_ = 0;
};

namespace {

bool isTranslucent(const PlacedShape& shape, const Texture* texture)
{
    return shape.look->alpha == Look::Alpha::Automatic &&
           (shape.look->opacity < 1 || shape.figure->hasTranslucentColors ||
            (texture != nullptr && texture->alpha() == Image::Alpha::Blended));
}

std::vector<Eigen::Vector4f> packLights(const std::vector<const Light*>& lights,
                                        const Affine& toEye)
{
    std::vector<Eigen::Vector4f> packed;
    for (const Light* light : lights) {
        const Vector3 location = toEye * light->location.value_or(Vector3::Zero());
        packed.push_back(joined(light->color, light->intensity));
        packed.push_back(
            joined((toEye.linear() * light->direction).cast<float>(), light->ambientIntensity));
        packed.push_back(
            joined(location.cast<float>(), static_cast<float>(std::min(light->radius, 1e30))));
        packed.push_back(joined(light->attenuation.cast<float>(), 0));
        packed.emplace_back(light->beamWidth, light->cutOffAngle, 0, 0);
    }
    return packed;
}

/// The inverse's transpose but for its length, so that a shape that is squashed flat has one too.
Eigen::Matrix3f normalMatrixOf(const Matrix3& linear)
{
    Matrix3 cofactors;
    cofactors << linear.col(1).cross(linear.col(2)), linear.col(2).cross(linear.col(0)),
        linear.col(0).cross(linear.col(1));
    return (cofactors.normalized() * (linear.determinant() < 0 ? -1 : 1)).cast<float>();
}

void setMaterial(const ShapeShader& shader, const PlacedShape& shape, const Texture* texture)
{
    const Look& look = *shape.look;
    const Figure& figure = *shape.figure;

    // Lines and points are never lit.
    Eigen::Vector3f color = look.isLit && !figure.hasFaces() ? look.emissive : look.diffuse;
    if (!figure.mesh.colors.empty()) {
        color.setOnes();
    }
    shader.diffuse.set(joined(color, look.opacity));
    shader.specular.set(joined(look.specular, 128 * look.shininess));
    shader.emissive.set(joined(look.emissive, look.ambientIntensity));

    if (texture != nullptr) {
        texture->bind(look.texture->get<bool>("repeatS"), look.texture->get<bool>("repeatT"));
        shader.textureTransform.set(look.textureTransform);
        shader.isColorReplaced.set(look.isColorReplaced && !texture->isGrey());
    }
}

} // namespace

void ShapePainter::paint(const DisplayList& list, const Camera& camera,
                         const Atmosphere& atmosphere, Textures& textures,
                         const std::function<void()>& paintSky)
{
    Frame frame{camera, atmosphere, camera.pose.inverse(), camera.projection(), list.lights()};
    if (atmosphere.hasHeadlight) {
        frame.lights.emplace(frame.lights.begin())->direction = -camera.pose.linear().col(2);
    }
    shaderInUse_ = nullptr;

    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CLIP_DISTANCE0);
    glDisable(GL_BLEND);
    std::vector<Job> translucent;
    for (const PlacedShape& shape : list.shapes()) {
        const bool isClear = shape.look->opacity == 0 && shape.look->alpha != Look::Alpha::Opaque;
        if (!shape.isVisible || isClear) {
            continue;
        }

        // Also what is out of sight is made ready, so that a turn of the head does not stutter.
        Node* textureNode = shape.figure->hasFaces() ? shape.look->texture : nullptr;
        const Job job{&shape, textureNode != nullptr ? textures.of(*textureNode) : nullptr,
                      (shape.bounds.center() - camera.pose.translation()).squaredNorm()};
        buffersOf(*shape.figure);
        if (!camera.maySee(shape.bounds)) {
            continue;
        }
        if (isTranslucent(shape, job.texture)) {
            translucent.push_back(job);
        } else {
            paint(job, false, frame);
        }
    }

    glDepthMask(GL_FALSE);
    glDisable(GL_CLIP_DISTANCE0);
    glDisable(GL_CULL_FACE);
    paintSky();
    shaderInUse_ = nullptr;

    glEnable(GL_CLIP_DISTANCE0);
    glEnable(GL_BLEND);
    std::ranges::stable_sort(translucent, std::greater(), &Job::depth);
    for (const Job& job : translucent) {
        paint(job, true, frame);
    }

    glDepthMask(GL_TRUE);
    glDisable(GL_CLIP_DISTANCE0);
    glDisable(GL_CULL_FACE);
    glFrontFace(GL_CCW);
}

void ShapePainter::paint(const Job& job, bool isBlended, const Frame& frame)
{
    const PlacedShape& shape = *job.shape;
    const Look& look = *shape.look;
    const Figure& figure = *shape.figure;

    ShapeShader::Features features;
    features.isLit = look.isLit && figure.hasFaces();
    features.isShiny = features.isLit && !look.specular.isZero();
    features.isTextured = job.texture != nullptr;
    features.isSphereMapped = figure.isSphereMapped;
    features.isMasked = look.alpha == Look::Alpha::Mask ||
                        (!isBlended && look.alpha == Look::Alpha::Automatic &&
                         features.isTextured && job.texture->alpha() == Image::Alpha::Cutout);
    features.hasFog = frame.atmosphere.fog.has_value();
    chooseLights(shape, frame, features);

    const ShapeShader& shader = use(features, frame);
    const Affine toEye = frame.toEye * shape.toWorld;
    shader.toEye.set(Eigen::Matrix4f(Eigen::Affine3d(toEye).matrix().cast<float>()));
    shader.normalToEye.set(normalMatrixOf(toEye.linear()));
    shader.alphaCutoff.set(look.alphaCutoff);
    setMaterial(shader, shape, job.texture);

    const FigureBuffers& buffers = buffersOf(figure);
    if (!figure.hasFaces()) {
        // Thinner ones get lost between the samples.
        glLineWidth(std::max(look.lineWidth * frame.atmosphere.pixelScale, 1.45F));
        glPointSize(std::max(look.pointSize * frame.atmosphere.pixelScale, 2.0F));
    }
    glFrontFace(toEye.linear().determinant() < 0 ? GL_CW : GL_CCW);
    setEnabled(GL_CULL_FACE, figure.mesh.isSolid || isBlended);

    // The inside of a translucent shape lies behind its outside.
    if (isBlended && figure.hasFaces() && !figure.mesh.isSolid) {
        glCullFace(GL_FRONT);
        buffers.draw(figure);
        glCullFace(GL_BACK);
    }
    buffers.draw(figure);
}

/// Of too many, the directional ones and the nearest are taken.
void ShapePainter::chooseLights(const PlacedShape& shape, const Frame& frame,
                                ShapeShader::Features& features)
{
    chosenLights_.clear();
    for (const Light& light : frame.lights) {
        if (features.isLit && light.reaches(shape.entry, shape.bounds)) {
            chosenLights_.push_back(&light);
        }
    }

    const bool areTooMany = chosenLights_.size() > ShapeShader::mostLights;
    std::ranges::sort(chosenLights_, {}, [&](const Light* light) {
        const bool counts = light->location && areTooMany;
        const double distance = counts ? (*light->location - shape.bounds.center()).norm() : 0;
        return std::tuple(light->location.has_value(), std::isnan(distance) ? 0 : distance, light);
    });
    chosenLights_.resize(std::min(chosenLights_.size(), ShapeShader::mostLights));

    for (const Light* light : chosenLights_) {
        ++(light->location ? features.localLights : features.directionalLights);
    }
}

const ShapeShader& ShapePainter::use(const ShapeShader::Features& features, const Frame& frame)
{
    const ShapeShader& shader = shaders_.try_emplace(features, features).first->second;
    const bool isAnother = std::exchange(shaderInUse_, &shader) != &shader;
    if (isAnother) {
        shader.program.use();
        shader.projection.set(frame.projection);
        shader.farthest.set(static_cast<float>(std::min(frame.camera.farthest, 1e20)));
        shader.fog.set(frame.atmosphere.fog.value_or(Eigen::Vector4f::Ones()));
    }
    if (isAnother || chosenLights_ != lightsInUse_) {
        lightsInUse_ = chosenLights_;
        shader.lights.set(packLights(lightsInUse_, frame.toEye));
    }
    return shader;
}

const FigureBuffers& ShapePainter::buffersOf(const Figure& figure)
{
    if (!figure.buffers) {
        figure.buffers = std::make_shared<FigureBuffers>(figure);
        uploadedBytes_ += figure.buffers->bytes();
    }
    return *figure.buffers;
}

} // namespace scenesound::core::view
