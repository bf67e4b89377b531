#pragma once

#include "tests/support/studio.h"

namespace scenesound::core::test {

/// A Studio that hears shapes. The air absorbs nothing and the limiter is off, so that formulas
/// hold.
class AcousticStudio : public Studio {
public:
    AcousticStudio();

    [[nodiscard]] Propagation& propagation() { return settings.mix.propagation; }

    /// What is heard among those nodes of a click of height 1 that leaves a place at time 0. In the
    /// open it would have that height at any distance.
    Signal response(const std::string& nodes, const Vector3& source,
                    std::optional<double> duration);

    /// In decibels: the level of that response round a frequency.
    double levelOf(const std::string& nodes, const Vector3& source, double frequency = 1000);
};

std::string textOf(const Vector3& vector);

/// A Sound at full level in that place, whose clip loops.
std::string soundAt(const Vector3& place, std::string_view url);

/// An Appearance whose AcousticProperties have these fields.
std::string acousticLook(const std::string& fields);

/// A Box between two corners. The Shape gets the further fields.
std::string block(const Vector3& least, const Vector3& most, const std::string& fields = "");

/// One face through the corners, which can be seen from one side only.
std::string sheet(const std::vector<Vector3>& corners, const std::string& fields = "");

/// Six blocks round the space from the origin to `size`.
std::string shoebox(const Vector3& size, const std::string& fields = "");

/// Two rooms, 3 m high, from x = -6 to 6 and z = -4 to 4. The wall between them lies at x = 0, and
/// has a doorway from z = 2 to 3. Its leaf, in the Transform named Door, is open, and swings shut
/// about the Y axis from -1.5 to 0.
std::string twoRooms();

} // namespace scenesound::core::test
