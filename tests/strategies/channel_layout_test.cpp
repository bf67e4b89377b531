#include "strategies/channel_layout.h"
#include "tests/support/checks.h"

namespace scenesound::core::test {

TEST_CASE("5.1 has the same constellation whether its surrounds are called side or back")
{
    using enum Speaker;
    CHECK(
        (constellationOf({FrontLeft, FrontRight, FrontCenter, LowFrequency, SideLeft, SideRight}) ==
         constellationOf({FrontLeft, FrontRight, FrontCenter, LowFrequency, BackLeft, BackRight})));
}

TEST_CASE("channels of unknown purpose stand evenly in a ring")
{
    const auto places = constellationOf(ChannelLayout(6, Speaker::Unknown));
    for (std::size_t index = 0; index < places.size(); ++index) {
        // A regular hexagon's side is its radius.
        CHECK(places[index].norm() == Near{1});
        CHECK((places[index] - places[(index + 1) % places.size()]).norm() == Near{1});
    }
    CHECK(places.front().x() < 0);
}

} // namespace scenesound::core::test
