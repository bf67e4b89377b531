#pragma once

namespace scenesound::core {

/// Seconds since 1970, on a clock that never jumps while the process runs. Processes of one machine
/// agree on it, unless the system's time was set between their starts.
double machineTime();

/// The machine time at which the system's monotonic clock read 0.
double monotonicOrigin();

} // namespace scenesound::core
