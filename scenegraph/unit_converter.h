#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// Stands in a ROUTE between a length or an angle and a plain number, in a file with UNITs.
///
/// An interpolator's keyValues and a script's numbers may be lengths, scales or intensities. Only
/// the field that they are sent to tells, so they stay in the file's units until then.
class UnitConverter : public Node {
public:
    static constexpr FieldIndex inputField{0};
    static constexpr FieldIndex valueField{1};

    /// Null if the route needs none.
    static std::unique_ptr<Node> between(Port output, Port input, const Units& units);

    UnitConverter(Scene& scene, double factor);

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    double factor_;
};

} // namespace scenesound::core
