#pragma once

namespace scenesound::core::app {

enum class ExitStatus { Done = 0, Failed = 1, WrongUsage = 2 };

/// Reads the arguments and runs the subcommand that they name, which may throw.
ExitStatus runCommandLine(int argumentCount, const char* const* argumentTexts);

} // namespace scenesound::core::app
