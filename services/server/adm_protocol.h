#pragma once

#include "services/server/osc_request.h"

namespace scenesound::core {

/// Follows a message of ADM-OSC 1.0, or answers it if it has no arguments. Object N is the client's
/// source N, or else the server's own. Returns whether it knows the address. Throws an Error.
bool followAdmRequest(const OscRequest& request);

} // namespace scenesound::core
