#pragma once

#include "nodes/geometry.h"
#include "nodes/sound/media_source.h"
#include "nodes/sound/rolloff.h"

namespace scenesound::core {

/// How far one of a Sound's ellipsoids reaches from its focus, along its axis.
struct Extent {
    double front = 0;
    double back = 0;

    bool operator==(const Extent&) const = default;
};

/// X3D 16.4.17. Its getters bring values that are out of range back into it.
class Sound : public Node {
public:
    using Node::Node;

    /// Null without a source that can be played.
    [[nodiscard]] MediaSource* source() const;

    [[nodiscard]] Vector3 position() const { return toVector(get(location_)); }

    /// Of length 1.
    [[nodiscard]] Vector3 direction() const;

    [[nodiscard]] Extent inner() const;
    [[nodiscard]] Extent outer() const;
    [[nodiscard]] double intensity() const;
    [[nodiscard]] double priority() const;
    [[nodiscard]] bool isEnabled() const { return get(enabled_); }
    [[nodiscard]] bool isSpatialized() const { return get(spatialize_); }

    /// Null unless a program has given it more than its ellipsoids.
    [[nodiscard]] const std::shared_ptr<const Rolloff>& rolloff() const { return rolloff_; }
    void setRolloff(const Rolloff& rolloff);

protected:
    /// Warns of values that are out of range.
    void start() override;

private:
    Field<Node*> source_ = field<Node*>("source");
    Field<Nodes> children_ = field<Nodes>("children");
    Field<Tuple> location_ = field<Tuple>("location");
    Field<Tuple> direction_ = field<Tuple>("direction");
    Field<double> minFront_ = field<double>("minFront");
    Field<double> minBack_ = field<double>("minBack");
    Field<double> maxFront_ = field<double>("maxFront");
    Field<double> maxBack_ = field<double>("maxBack");
    Field<double> intensity_ = field<double>("intensity");
    Field<double> priority_ = field<double>("priority");
    Field<bool> enabled_ = field<bool>("enabled");
    Field<bool> spatialize_ = field<bool>("spatialize");
    std::shared_ptr<const Rolloff> rolloff_;
};

} // namespace scenesound::core
