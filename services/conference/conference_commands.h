#pragma once

#include "services/conference/conference.h"

namespace scenesound::core {

/// Carries out a command such as "place desk left", and returns the lines of its answer. Throws an
/// Error that says what is wrong with it, and then nothing has changed.
std::vector<std::string> obeyInConference(Conference& conference, std::string_view command);

} // namespace scenesound::core
