#pragma once

#include "nodes/grouping/places.h"

namespace scenesound::core {

/// The standard's X3DEnvironmentalSensorNode: a box that is active while the viewer stands in some
/// relation to it. It looks once a step. Where it is USEd, any of its places will do; where a
/// Switch or an LOD leaves it out, it is inactive.
class EnvironmentalSensor : public Node {
public:
    using Node::Node;

protected:
    void start() override;
    void receive(FieldIndex field, FieldValue value) override;
    void update() override;

    [[nodiscard]] Vector3 center() const { return toVector(get(center_)); }
    [[nodiscard]] Vector3 size() const { return toVector(get(size_)); }

    /// `placement` leads from the sensor's coordinates to the world's.
    [[nodiscard]] virtual bool senses(const Affine& placement, const Viewer& viewer) const = 0;

    /// Called with the first place that senses the viewer, whenever either may have moved.
    virtual void track(const Affine& /*placement*/, const Viewer& /*viewer*/, bool /*enters*/) {}

    /// Whether something has changed that `senses` depends on, but for the places and the viewer.
    virtual bool noticeChanges() { return false; }

private:
    Field<Tuple> center_ = field<Tuple>("center");
    Field<Tuple> size_ = field<Tuple>("size");
    Field<bool> enabled_ = field<bool>("enabled");
    Field<bool> isActive_ = field<bool>("isActive");
    Field<double> enterTime_ = field<double>("enterTime");
    Field<double> exitTime_ = field<double>("exitTime");

    Places places_{*this};
    bool hasNewFields_ = true;
};

} // namespace scenesound::core
