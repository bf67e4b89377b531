#include "apps/viewer/scene/lettering.h"

#include "apps/viewer/scene/fields.h"
#include "scenegraph/text.h"

#include <unicode/normalizer2.h>

namespace scenesound::core::view {

namespace {

/// How far letters reach above their baseline, as a share of their size. The rest is below.
constexpr float ascent = 0.8F;

constexpr std::size_t mostCharacters = 50'000;

/// What a FontStyle says. The major axis runs along a line, and the minor from line to line.
struct Typography {
    Typeface typeface{"Times New Roman"};
    float size = 1;
    float spacing = 1;
    bool isHorizontal = true;
    Eigen::Vector2f flow{1, -1}; ///< The way that text goes on each of X and Y.
    std::array<std::string, 2> justification{"BEGIN", "FIRST"};
};

/// The fonts that worlds were laid out in. Fontconfig finds others of the same widths.
std::optional<std::string> familyFor(const std::string& name)
{
    const std::string lower = lowerCase(name);
    if (isOneOf(lower, {"sans", "sans-serif", "arial", "helvetica", "verdana"})) {
        return "Arial";
    }
    if (isOneOf(lower, {"typewriter", "monospace", "courier", "courier new"})) {
        return "Courier New";
    }
    return lower == "serif" ? std::optional<std::string>("Times New Roman") : std::nullopt;
}

Typography typographyOf(const Node* style)
{
    Typography result;
    if (style == nullptr || standardTypeOf(*style) != "FontStyle") {
        return result;
    }

    for (const std::string& name : style->get<Strings>("family")) {
        if (const auto family = familyFor(name)) {
            result.typeface.family = *family;
            break;
        }
    }
    result.typeface.isBold = style->get<std::string>("style").starts_with("BOLD");
    result.typeface.isItalic = style->get<std::string>("style").ends_with("ITALIC");
    result.size = numberIn(*style, "size");
    result.spacing = numberIn(*style, "spacing");
    result.isHorizontal = style->get<bool>("horizontal");
    result.flow = {style->get<bool>("leftToRight") ? 1.0F : -1.0F,
                   style->get<bool>("topToBottom") ? -1.0F : 1.0F};

    const auto& words = style->get<Strings>("justify");
    for (std::size_t axis = 0; axis < std::min<std::size_t>(words.size(), 2); ++axis) {
        result.justification[axis] = words[axis].empty() ? result.justification[axis] : words[axis];
    }
    return result;
}

/// The share of an extent that lies before the origin.
float shareBefore(std::string_view justification)
{
    if (justification == "MIDDLE") {
        return 0.5F;
    }
    return justification == "END" ? 1 : 0;
}

/// With each accent joined to its letter, as fonts have them.
std::string composed(const std::string& text)
{
    UErrorCode status = U_ZERO_ERROR;
    std::string result;
    if (const icu::Normalizer2* normalizer = icu::Normalizer2::getNFCInstance(status)) {
        normalizer->normalize(icu::UnicodeString::fromUTF8(text), status).toUTF8String(result);
    }
    return result.empty() ? text : result;
}

struct TextLine {
    std::vector<const Glyph*> glyphs;
    float naturalLength = 0; ///< At a size of 1.
    float length = 0;
};

TextLine spell(const std::string& string, const Typography& typography, Glyphs& glyphs)
{
    const auto continues = [](char byte) {
        return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
    };

    TextLine line;
    for (auto first = string.begin(); first != string.end();) {
        const auto end = std::find_if_not(first + 1, string.end(), continues);
        const bool isControl = static_cast<unsigned char>(*first) < ' ';
        line.glyphs.push_back(
            &glyphs.of(typography.typeface, isControl ? " " : std::string(first, end)));
        line.naturalLength += typography.isHorizontal ? line.glyphs.back()->advance : 1;
        first = end;
    }
    line.length = line.naturalLength * typography.size;
    return line;
}

std::vector<TextLine> textLinesOf(const Node& text, const Typography& typography, Glyphs& glyphs)
{
    const auto& lengths = text.get<Floats>("length");
    std::vector<TextLine> lines;
    std::size_t characters = 0;
    float longest = 0;
    for (const std::string& string : text.get<Strings>("string")) {
        if (characters += string.size(); characters > mostCharacters) {
            throw Error("it has more than " + std::to_string(mostCharacters) + " characters");
        }
        TextLine line = spell(composed(string), typography, glyphs);
        if (lines.size() < lengths.size() && lengths[lines.size()] > 0) {
            line.length = lengths[lines.size()];
        }
        longest = std::max(longest, line.length);
        lines.push_back(std::move(line));
    }

    if (const float most = numberIn(text, "maxExtent"); most > 0 && longest > most) {
        for (TextLine& line : lines) {
            line.length *= most / longest;
        }
    }
    return lines;
}

/// `across` is the low edge of the line on the minor axis.
void addTextLine(const TextLine& line, float across, const Typography& typography, Mesh& mesh)
{
    const Eigen::Index major = typography.isHorizontal ? 0 : 1;
    const float flow = typography.flow[major];
    Eigen::Vector2f scale = Eigen::Vector2f::Constant(typography.size);
    scale[major] = line.length / line.naturalLength;

    float pen = -flow * shareBefore(typography.justification[0]) * line.length;
    for (const Glyph* glyph : line.glyphs) {
        const float advance = (typography.isHorizontal ? glyph->advance : 1) * scale[major];
        Eigen::Vector2f cell = Eigen::Vector2f::Constant(across);
        cell[major] = std::min(pen, pen + flow * advance);
        pen += flow * advance;

        const Eigen::Vector2f inset(typography.isHorizontal ? 0 : (1 - glyph->advance) / 2,
                                    1 - ascent);
        for (const Eigen::Vector2f& corner : glyph->corners) {
            const Eigen::Vector2f position = cell + scale.cwiseProduct(corner + inset);
            mesh.positions.push_back({position.x(), position.y(), 0});
            mesh.textureCoordinates.push_back(
                {position.x() / typography.size, position.y() / typography.size});
        }
    }
}

} // namespace

Mesh letteringOf(const Node& text, Glyphs& glyphs)
{
    const Typography typography = typographyOf(childIn(text, "fontStyle"));
    const std::vector<TextLine> lines = textLinesOf(text, typography, glyphs);

    const float size = typography.size;
    const float flow = typography.flow[typography.isHorizontal ? 1 : 0];
    const float pitch = size * typography.spacing;
    const float extent = size + pitch * (static_cast<float>(lines.size()) - 1);
    float across =
        -flow * shareBefore(typography.justification[1]) * extent + std::min(flow * size, 0.0F);
    if (typography.isHorizontal && typography.justification[1] == "FIRST") {
        across = (ascent - 1) * size;
    }

    Mesh mesh;
    for (const TextLine& line : lines) {
        if (line.naturalLength > 0 && size > 0) {
            addTextLine(line, across, typography, mesh);
        }
        across += flow * pitch;
    }

    mesh.isSolid = text.get<bool>("solid");
    mesh.normals.assign(mesh.positions.size(), {0, 0, 1});
    for (std::uint32_t first = 0; first + 2 < mesh.positions.size(); first += 3) {
        mesh.triangles.push_back({first, first + 1, first + 2});
    }
    return mesh;
}

} // namespace scenesound::core::view
