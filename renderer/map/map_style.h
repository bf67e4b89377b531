#pragma once

#include "renderer/map/canvas.h"

// What a map and its legend must draw alike.

namespace scenesound::core::map_style {

inline constexpr Colour ink{0x1d2330};
inline constexpr Colour faintInk{0x5d6675};
inline constexpr Colour blue{0x0b5cad};
inline constexpr Colour white{0xffffff};
inline constexpr Colour silence{0xf1f3f6};

inline constexpr Pen outerPen{.line = Colour{ink.rgb, 0.8}, .width = 1.2};
inline constexpr Pen innerPen{.line = Colour{ink.rgb, 0.8}, .width = 1.2, .dash = 4};
inline constexpr Pen shadowPen{.line = Colour{ink.rgb, 0.45}, .dash = 1.5};
inline constexpr Pen shapePen{.line = Colour{0x3a4658, 0.4}, .width = 0.8};

/// The colours of a range of levels.
struct LevelScale {
    /// From the quietest of the levels, or at most 60 dB down, to the loudest or 0 dB.
    explicit LevelScale(std::span<const float> decibels);

    [[nodiscard]] std::uint32_t colourOf(double decibels) const;

    double bottom = -20;
    double top = 0;
};

void drawSound(Canvas& canvas, const Pixel& position, bool isPlaying);
void drawSplit(Canvas& canvas, const Pixel& position);
void drawViewpoint(Canvas& canvas, const Pixel& position, const Pixel& forward);
void drawListener(Canvas& canvas, const Pixel& position, const Pixel& forward);
void drawFrame(Canvas& canvas, const Frame& frame, const Pen& pen);

/// A round number, 1, 2 or 5 times a power of ten, that is at least `least`.
double roundStep(double least);

/// Text from a scene, fit to be drawn: valid UTF-8 on one line, and no longer than `longest` bytes.
std::string asLabel(std::string_view text, std::size_t longest);

} // namespace scenesound::core::map_style
