#pragma once

#include "tests/support/graphs.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

/// A studio without a limiter, in which every source starts at the load.
class GraphStudio : public Studio {
public:
    GraphStudio()
    {
        settings.mix.hasLimiter = false;
        settings.world.loadTime = 0;
    }

    /// One processor, named It, between an input and the output.
    Signal through(std::string_view type, std::string_view fields, std::string_view input,
                   std::optional<double> duration)
    {
        return render(heardDirectly(nodeOver(std::string("DEF It ").append(type), fields, input)),
                      duration);
    }
};

/// What a low tone of amplitude 0.5 may have above 5 kHz as it changes. Cut off, it has about 0.25.
inline constexpr double noClick = 0.003;

} // namespace scenesound::core::test
