#include "renderer/acoustics/bodies.h"

#include "nodes/shape/tessellation.h"

#include <unordered_set>

namespace scenesound::core {

std::shared_ptr<const Hull> Bodies::Body::hull() const
{
    return form_ ? form_->hull : nullptr;
}

std::shared_ptr<const Bodies::Body> Bodies::of(Node& shape)
{
    std::shared_ptr<Body> body = bodies_[&shape].lock();
    if (!body) {
        body = std::make_shared<Body>(shape);
        bodies_[&shape] = body;
        describe(*body);
    }
    return body;
}

std::vector<const Bodies::Body*> Bodies::refresh(bool mayReshape)
{
    const auto isGone = [](const auto& entry) { return entry.second.expired(); };

    std::unordered_set<const Form*> reshaped;
    if (mayReshape && std::exchange(hasStaleForm_, false)) {
        std::erase_if(forms_, isGone);
        for (const auto& [node, held] : forms_) {
            if (const std::shared_ptr<Form> form = held.lock(); form->isStale) {
                reshapedTriangles_ += shape(*form);
                reshaped.insert(form.get());
            }
        }
    }

    std::vector<const Body*> changed;
    if (std::exchange(hasStaleBody_, false) || !reshaped.empty()) {
        std::erase_if(bodies_, isGone);
        for (const auto& [node, held] : bodies_) {
            const std::shared_ptr<Body> body = held.lock();
            if ((body->isStale_ && describe(*body)) || reshaped.contains(body->form_.get())) {
                changed.push_back(body.get());
            }
        }
    }
    return changed;
}

bool Bodies::describe(Body& body)
{
    const ShapeMaterial described(body.shape_);
    body.isStale_ = false;
    body.watchers_.clear();
    for (Node* source : described.sources) {
        body.watchers_.emplace_back(
            *source, [this, &body](Node&, FieldIndex) { body.isStale_ = hasStaleBody_ = true; });
    }

    Node* geometry = actualNodeIn(body.shape_, "geometry");
    const std::shared_ptr<Form> form = geometry != nullptr ? formOf(*geometry) : nullptr;
    const bool isReshaped = std::exchange(body.form_, form) != form;
    const Guise guise = described.isStated ? Guise::Thing : guiseOf(body.shape_);
    const bool hasNewGuise = std::exchange(body.guise_, guise) != guise;
    return std::exchange(body.material_, described.material) != described.material || isReshaped ||
           hasNewGuise;
}

std::shared_ptr<Bodies::Form> Bodies::formOf(Node& geometry)
{
    std::shared_ptr<Form> form = forms_[&geometry].lock();
    if (!form) {
        form = std::make_shared<Form>(geometry);
        forms_[&geometry] = form;
        shape(*form);
    }
    return form;
}

std::size_t Bodies::shape(Form& form)
{
    form.isStale = false;
    form.watchers.clear();
    for (Node* source : {&form.geometry, actualNodeIn(form.geometry, "coord")}) {
        if (source != nullptr) {
            form.watchers.emplace_back(
                *source, [this, &form](Node&, FieldIndex) { form.isStale = hasStaleForm_ = true; });
        }
    }

    Mesh mesh;
    try {
        mesh = meshOf(form.geometry);
    } catch (const LimitError& refusal) {
        form.geometry.warn(form.geometry.label() + " has no acoustics: " + refusal.what());
    }
    form.hull = mesh.triangles.empty() ? nullptr : obstacles_.makeHull(mesh);
    return mesh.triangles.size();
}

} // namespace scenesound::core
