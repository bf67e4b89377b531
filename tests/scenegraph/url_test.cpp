#include "scenegraph/url.h"
#include "tests/support/checks.h"
#include "tests/support/scratch_directory.h"

namespace scenesound::core::test {

namespace {

class Website {
public:
    std::filesystem::path find(std::string_view url)
    {
        return resolver.resolve(url, scene.string()).file;
    }

    std::string refusal(std::string_view url)
    {
        return errorOf([&] { find(url); });
    }

    ScratchDirectory scratch;
    std::filesystem::path scene = scratch.write("site/worlds/scene.wrl", "");
    UrlResolver resolver{{.searchDirectories = {scratch / "spare"}}};
};

} // namespace

TEST_CASE_FIXTURE(Website, "a file is found however its author spelt its name")
{
    const auto file = scratch.write("site/worlds/Media/Caf\u00e9 Bell.wav", "");
    for (const std::string url :
         {"Media/Caf\u00e9 Bell.wav", "media/CAF\u00c9 BELL.WAV", "Media\\Caf\u00e9 Bell.wav",
          "Media/Caf%C3%A9%20Bell.wav", "Media/Caf%E9%20Bell.wav", "Media/Cafe\u0301 Bell.wav",
          " ./Media/../Media/Caf\u00e9 Bell.wav?v=2#start ", "file:Media/Caf\u00e9 Bell.wav",
          "/worlds/Media/Caf\u00e9 Bell.wav", "C:\\My Worlds\\Media\\Caf\u00e9 Bell.wav",
          "file:///C|/vrml/Media/Caf\u00e9 Bell.wav", "/home/author/Media/Caf\u00e9 Bell.wav",
          "http://gone.invalid/~author/Media/Caf%C3%A9%20Bell.wav"}) {
        CAPTURE(url);
        CHECK(find(url) == file);
    }
    CHECK(find("file://" + file.string()) == file);

    const auto saved = scratch.write("site/worlds/C\u030c%20\u0417.wav", "");
    CHECK(find("\u010d \u0437.wav") == saved);
}

TEST_CASE_FIXTURE(Website,
                  "the exact name wins, and a path from the site's root is looked for upwards")
{
    const auto lower = scratch.write("site/worlds/bell.wav", "");
    const auto upper = scratch.write("site/worlds/BELL.wav", "");
    const auto percent = scratch.write("site/worlds/a%20b#1.wav", "");
    const auto shared = scratch.write("site/sounds/bell.wav", "");
    const auto latin1 = scratch.write("site/worlds/gl\366ck.wav", "");

    CHECK(find("bell.wav") == lower);
    CHECK(find("BELL.wav") == upper);
    CHECK(find("a%20b#1.wav") == percent);
    CHECK(find("/sounds/bell.wav") == shared);
    CHECK(find("gl\u00f6ck.wav") == latin1);
}

TEST_CASE_FIXTURE(Website, "a missing file is looked for by its name in the search directories")
{
    const auto spare = scratch.write("spare/Lost.wav", "");
    CHECK(find("sounds/lost.wav") == spare);
    CHECK(find("https://gone.invalid/a/lost.wav") == spare);
}

TEST_CASE_FIXTURE(Website, "a data: url is its own bytes")
{
    CHECK(*resolver.resolve("data:text/plain,a%2Cb", "").bytes == "a,b");
    CHECK(*resolver.resolve("data:audio/wav;base64,Zm9v\n YmE=", "").bytes == "fooba");
    CHECK(refusal("data:;base64,!") == Containing{"not valid base64"});
}

TEST_CASE_FIXTURE(Website, "what cannot be read is refused with its cause")
{
    CHECK(refusal("nothing.wav") == Containing{"file not found"});
    CHECK(refusal("../worlds") == Containing{"not a regular file"});
    CHECK(refusal("/dev/zero") == Containing{"not a regular file"});
    CHECK(refusal("http://gone.invalid/a.wav") == Containing{"needs --allow-network"});
    CHECK(refusal("gopher://gone.invalid/a.wav") ==
          Containing{"only files, http, https and data:"});
}

} // namespace scenesound::core::test
