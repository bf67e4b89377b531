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

struct Limits : scenesound::Limits {
    // Each throws a LimitError if the amount is past its limit.

    void checkFileSize(std::size_t bytes, SourceLocation where) const;
    void checkNesting(std::size_t depth, SourceLocation where) const;
    void checkExpansionDepth(std::size_t depth, SourceLocation where) const;
    void checkNodes(std::size_t count, SourceLocation where) const;
};

} // namespace scenesound::core
