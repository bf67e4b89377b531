#pragma once

#include "scenegraph/diagnostics.h"

#include <scenesound/choices.h>

#include <cstddef>

namespace scenesound::core {

/// The refusal of a scene that asks for more than a limit allows. Its text names the limit.
class LimitError : public Error {
public:
    using Error::Error;
};

// Each throws a LimitError if the amount is past its limit.

void checkFileSize(const Limits& limits, std::size_t bytes, SourceLocation where);
void checkNesting(const Limits& limits, std::size_t depth, SourceLocation where);
void checkExpansionDepth(const Limits& limits, std::size_t depth, SourceLocation where);
void checkNodes(const Limits& limits, std::size_t count, SourceLocation where);

} // namespace scenesound::core
