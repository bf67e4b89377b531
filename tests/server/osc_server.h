#pragma once

#include "renderer/layout/layout_choice.h"
#include "tests/server/offline_server.h"
#include "tests/support/background.h"
#include "tests/support/checks.h"
#include "tests/support/formulas.h"

namespace scenesound::core::test {

struct OscServer : OfflineServer {
    void useStereo() { engineSettings.mix.layout = LayoutChoice().resolve(); }

    /// Returns what was said in the meantime, such as a refusal.
    std::string load(const std::string& handle, const std::string& file)
    {
        const std::size_t before = told.size();
        osc("/source/" + handle + "/sample " + file);
        REQUIRE(eventually([&] {
            hear(0.005);
            return osc("/source/" + handle + "/state").find("loading") == std::string::npos;
        }));
        return told.substr(before);
    }

    /// In stereo, under the usual law. The offset is in the listener's coordinates.
    void checkHeardFrom(double frequency, const Vector3& offset)
    {
        const auto [left, right] = formula::pan(offset);
        const double gain = std::min(1 / offset.norm(), 1.0);
        checkAll(levelsAt(frequency), {left * gain, right * gain}, 1e-3);
    }
};

} // namespace scenesound::core::test
