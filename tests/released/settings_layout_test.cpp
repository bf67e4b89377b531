// The rules by which the settings may grow. old_layout.cpp tries a library in which they have.

#include "api/settings_layout.h"
#include "tests/support/checks.h"
#include "tests/support/hosts.h"

#include <algorithm>

namespace scenesound::core::test {
namespace {

/// Whether a struct's fields have just these types.
template <typename Struct, typename... Fields>
constexpr bool consistsOf()
{
    constexpr bool fit = requires
    {
        Struct{std::declval<Fields>()...};
    };
    constexpr bool leaveOne = requires
    {
        Struct{std::declval<Fields>()..., {}};
    };
    return fit && !leaveOne;
}

template <typename... Fields>
constexpr bool areAllOfSettings(const std::tuple<Fields Settings::*...>& /*list*/)
{
    return consistsOf<Settings, Fields...>();
}

std::vector<std::size_t> offsetsOfSettings()
{
    return std::apply([](auto... fields) { return std::vector{detail::offsetOf(fields)...}; },
                      detail::settingsFields);
}

} // namespace

TEST_CASE("api/settings_layout.h lists each field of Settings once, in order")
{
    CHECK(areAllOfSettings(detail::settingsFields));

    const std::vector<std::size_t> offsets = offsetsOfSettings();
    CHECK(std::ranges::adjacent_find(offsets, std::greater_equal()) == offsets.end());
}

// A flag would fit into their padding unseen, where an older program leaves rubbish.
TEST_CASE("no field is put among those of the first release")
{
    using std::size_t;
    using std::string;
    CHECK(offsetsOfSettings().at(30) == detail::offsetOf(&Settings::crossfade));
    CHECK(consistsOf<Propagation, bool, bool, double, Wavefront, bool, bool, Air, bool, bool, bool,
                     bool, bool, double>());
    CHECK(consistsOf<Limits, size_t, size_t, size_t, size_t, size_t, double, size_t, size_t>());
    CHECK(consistsOf<TrackerSettings, string, string, string, double, int, bool>());
    CHECK(consistsOf<InputStream, string, int, size_t, decltype(InputStream::read)>());
}

TEST_CASE("no field that is added to Settings lies in the padding at an earlier release's end")
{
    for (const std::size_t offset : offsetsOfSettings()) {
        const bool isOfFirstRelease = offset <= detail::offsetOf(&Settings::crossfade);
        CHECK_MESSAGE((isOfFirstRelease || offset % alignof(Settings) == 0),
                      "the field at byte " << offset << " needs alignas(double)");
    }
}

TEST_CASE("the C settings end without padding, which a later field could be mistaken for")
{
    // Name the last field here. After a lone int, add another that is reserved.
    CHECK(offsetof(scenesound_settings, reserved) + sizeof(scenesound_settings::reserved) ==
          sizeof(scenesound_settings));
}

TEST_CASE("settings of a later release, or of none, are refused")
{
    const Settings settings;
    for (const std::size_t size : {sizeof settings + 8, detail::offsetOf(&Settings::crossfade)}) {
        CHECK(publicErrorOf([&] { detail::completeSettings(settings, size); }) ==
              Containing{"the headers of a later scenesound"});
    }

    for (const std::size_t size : {sizeof(scenesound_settings) + 8, std::size_t{0}}) {
        scenesound_settings given = CHost::usualSettings();
        given.size = size;
        scenesound_engine engine;
        CHECK(scenesound_create(&given, &engine) == SCENESOUND_ERROR_ARGUMENT);
    }
}

} // namespace scenesound::core::test
