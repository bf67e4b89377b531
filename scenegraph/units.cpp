#include "scenegraph/units.h"

#include <algorithm>
#include <limits>

namespace scenesound::core {
namespace {

/// Takes every `stride`th number. Like a file's own numbers, the results stay in a float's range.
template <typename Number>
void scaleNumbers(std::span<Number> numbers, double factor, std::size_t stride)
{
    constexpr double largest = std::numeric_limits<float>::max();
    for (std::size_t index = stride - 1; index < numbers.size(); index += stride) {
        numbers[index] =
            static_cast<Number>(std::clamp(numbers[index] * factor, -largest, largest));
    }
}

void scaleValue(FieldValue& value, double factor, std::size_t stride)
{
    if (factor == 1) {
        return;
    }
    if (auto* number = std::get_if<double>(&value)) {
        scaleNumbers<double>({number, 1}, factor, stride);
    } else if (auto* tuple = std::get_if<Tuple>(&value)) {
        scaleNumbers<double>(*tuple, factor, stride);
    } else if (auto* floats = std::get_if<Floats>(&value)) {
        scaleNumbers<float>(*floats, factor, stride);
    } else if (auto* doubles = std::get_if<Doubles>(&value)) {
        scaleNumbers<double>(*doubles, factor, stride);
    }
}

} // namespace

double Units::factorOf(Quantity quantity) const
{
    switch (quantity) {
    case Quantity::Length:
        return length;
    case Quantity::Angle:
        return angle;
    case Quantity::None:
        break;
    }
    return 1;
}

void Units::convert(FieldValue& value, const FieldDeclaration& field) const
{
    if (field.type.element == Element::Rotation) {
        scaleValue(value, angle, field.type.scalarsPerElement());
    } else {
        scale(value, factorOf(field.quantity));
    }
}

void scale(FieldValue& value, double factor)
{
    scaleValue(value, factor, 1);
}

} // namespace scenesound::core
