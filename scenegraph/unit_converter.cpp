#include "scenegraph/unit_converter.h"

namespace scenesound::core {
namespace {

/// Its fields take values of any type.
const NodeType& converterType()
{
    static const NodeType type = [] {
        NodeType converter("UNIT", "");
        converter.addField({"set_value", {Element::Double}, Access::InputOnly, 0.0});
        converter.addField({"value_changed", {Element::Double}, Access::OutputOnly, 0.0});
        return converter;
    }();
    return type;
}

} // namespace

std::unique_ptr<Node> UnitConverter::between(Port output, Port input, const Units& units)
{
    const double factor = units.factorOf(input.node->type().field(input.field).quantity) /
                          units.factorOf(output.node->type().field(output.field).quantity);
    return factor != 1 ? std::make_unique<UnitConverter>(input.node->scene(), factor) : nullptr;
}

UnitConverter::UnitConverter(Scene& scene, double factor)
    : Node(scene, converterType()), factor_(factor)
{
}

void UnitConverter::receive(FieldIndex /*field*/, FieldValue value)
{
    scale(value, factor_);
    emitValue(valueField, std::move(value));
}

} // namespace scenesound::core
