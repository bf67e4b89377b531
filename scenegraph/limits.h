#pragma once

#include "scenegraph/diagnostics.h"

#include <cstddef>

namespace scenesound::core {

/// The refusal of a scene that asks for more than a limit allows. Its text names the limit.
class LimitError : public Error {
public:
    using Error::Error;
};

/// How much an untrusted scene may ask for.
struct Limits {
    std::size_t fileMebibytes = 512; ///< A scene file, after unzipping.
    std::size_t nesting = 500;
    std::size_t expansionDepth = 32; ///< Inlines and prototypes within each other.
    std::size_t nodes = 10'000'000;
    std::size_t soundPaths = 1'000'000;
    double scriptSeconds = 1;         ///< Of processor time, for one call.
    std::size_t scriptMebibytes = 64; ///< What one script may hold.

    // Each throws a LimitError if the amount is past its limit.

    void checkFileSize(std::size_t bytes, SourceLocation where) const;
    void checkNesting(std::size_t depth, SourceLocation where) const;
    void checkExpansionDepth(std::size_t depth, SourceLocation where) const;
    void checkNodes(std::size_t count, SourceLocation where) const;
};

} // namespace scenesound::core
