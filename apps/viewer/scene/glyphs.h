#pragma once

#include <Eigen/Core>

#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace scenesound::core::view {

struct Typeface {
    std::string family; ///< As fontconfig knows it.
    bool isBold = false;
    bool isItalic = false;

    bool operator<(const Typeface& other) const
    {
        return std::tie(family, isBold, isItalic) <
               std::tie(other.family, other.isBold, other.isItalic);
    }
};

/// One character at a size of 1, standing on its baseline.
struct Glyph {
    std::vector<Eigen::Vector2f> corners; ///< Each three make a triangle, anticlockwise.
    float advance = 0;
};

/// The system's fonts as triangles.
class Glyphs {
public:
    /// `character` is in UTF-8. The reference holds for as long as this exists.
    const Glyph& of(const Typeface& typeface, const std::string& character);

private:
    std::map<Typeface, std::map<std::string, Glyph>> known_;
};

} // namespace scenesound::core::view
