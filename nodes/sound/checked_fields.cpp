#include "nodes/sound/checked_fields.h"

#include "scenegraph/text.h"

#include <cmath>

namespace scenesound::core {

double numberWithin(const Node& node, Field<double> field, double least, double most)
{
    const double value = node.get(field);
    if (value >= least && value <= most) {
        return value;
    }

    // The value is left out, so that an animation gives just one warning.
    const bool isHigh = value > most;
    const double used = isHigh ? most : least;
    node.warn(node.type().name() + "'s " + node.type().field(field).name + " is " +
              (isHigh ? "above " : "below ") + toText(used) + ", which is used instead");
    return used;
}

std::size_t keywordIndex(const Node& node, std::string_view field,
                         std::initializer_list<std::string_view> keywords)
{
    const auto& value = node.get<std::string>(field);
    std::string word = lowerCase(trimmed(value));
    std::ranges::replace(word, '-', '_');
    if (const auto* found = std::ranges::find(keywords, word, lowerCase); found != keywords.end()) {
        return static_cast<std::size_t>(found - keywords.begin());
    }

    std::string known;
    for (const std::string_view keyword : keywords) {
        appendToList(known, keyword);
    }
    node.warn(node.type().name() + "'s " + std::string(field) + " " + inQuotes(value) +
              " is none of " + known + "; the first is used");
    return 0;
}

double detuneFactor(const Node& node, Field<double> field)
{
    constexpr double octave = 1200;
    return std::exp2(numberWithin(node, field, -20 * octave, 20 * octave) / octave);
}

SharedField::SharedField(Node& node, std::string_view name)
    : node_(node), field_(node.field<Floats>(name))
{
    listenTo(node);
}

const SharedFloats& SharedField::get() const
{
    if (!copy_) {
        copy_ = std::make_shared<const Floats>(node_.get(field_));
    }
    return copy_;
}

void SharedField::fieldChanged(Node& /*node*/, FieldIndex field)
{
    if (field == field_.index && copy_ && *copy_ != node_.get(field_)) {
        copy_.reset();
    }
}

} // namespace scenesound::core
