#pragma once

#include "renderer/acoustics/guise.h"
#include "renderer/sound_tree/node_watcher.h"
#include "scenegraph/scene.h"

#include <list>
#include <unordered_map>

namespace scenesound::core {

/// What the Shape nodes of a scene are to sound. Each is worked out once, however often it is USEd,
/// and again when a node that it was made from changes.
class Bodies {
    struct Form;

public:
    class Body {
    public:
        explicit Body(Node& shape) : shape_(shape), hold_(shape) {}

        [[nodiscard]] const Material& material() const { return material_; }

        /// One with a material of its own is always a thing.
        [[nodiscard]] Guise guise() const { return guise_; }

        /// Null if it has no surface.
        [[nodiscard]] std::shared_ptr<const Hull> hull() const;

    private:
        friend class Bodies;

        Node& shape_;
        NodeHold hold_;
        Material material_ = Material::standard();
        std::shared_ptr<Form> form_;
        std::list<NodeWatcher> watchers_;
        Guise guise_ = Guise::Thing;
        bool isStale_ = true;
    };

    /// They must outlive it.
    explicit Bodies(Obstacles& obstacles) : obstacles_(obstacles) {}

    /// It is kept up to date for as long as it is held.
    std::shared_ptr<const Body> of(Node& shape);

    /// Returns those that have changed. Geometry that has a hull already gets a new one only if
    /// `mayReshape`, as that is much work.
    std::vector<const Body*> refresh(bool mayReshape);

    /// How many triangles have been reshaped since the last call.
    std::size_t takeReshapedCount() { return std::exchange(reshapedTriangles_, 0); }

private:
    /// A geometry node, which several Shapes may share.
    struct Form {
        explicit Form(Node& node) : geometry(node), hold(node) {}

        Node& geometry;
        NodeHold hold;
        std::shared_ptr<const Hull> hull;
        std::list<NodeWatcher> watchers;
        bool isStale = false;
    };

    /// Returns whether that has changed it.
    bool describe(Body& body);

    std::shared_ptr<Form> formOf(Node& geometry);

    /// Returns the number of its triangles.
    std::size_t shape(Form& form);

    Obstacles& obstacles_;
    std::unordered_map<const Node*, std::weak_ptr<Body>> bodies_;
    std::unordered_map<const Node*, std::weak_ptr<Form>> forms_;
    std::size_t reshapedTriangles_ = 0;
    bool hasStaleBody_ = false;
    bool hasStaleForm_ = false;
};

} // namespace scenesound::core
