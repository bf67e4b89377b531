#include "scenegraph/parsers/scene_loader.h"
#include "tests/support/scratch_directory.h"
#include "tests/support/test_scene.h"

#include <zlib.h>

namespace scenesound::test {

TEST_SUITE_BEGIN("scenegraph");

namespace {

std::string zipped(const std::string& text)
{
    const ScratchDirectory scratch;
    gzFile file = gzopen((scratch / "zipped").c_str(), "wb");
    gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
    gzclose(file);
    return readFile(scratch / "zipped");
}

std::string latin1ToUtf16(const std::string& text)
{
    std::string bytes = "\xff\xfe";
    for (const char letter : text) {
        bytes += {letter, '\0'};
    }
    return bytes;
}

/// Loads the bytes from a file whose name says nothing, and returns the description of its Sound.
std::string descriptionIn(const std::string& bytes, Limits limits = {})
{
    ScratchDirectory scratch;
    TestScene scene("", limits);
    loadScene(scene.scene(), scene.factory(), scratch.write("scene.txt", bytes));
    return scene.get<std::string>("S.description");
}

} // namespace

TEST_CASE("the encoding, the character set and gzip are told by content")
{
    const std::vector<std::pair<std::string, std::string>> frames{
        {"#VRML V2.0 utf8\nDEF S Sound { description \"", "\" }"},
        {"#X3D V3.3 utf8\rPROFILE Full\rDEF S Sound { description \"", "\" }"},
        {"<?xml version='1.0' encoding='UTF-8'?><X3D><Scene><Sound DEF='S' description='",
         "'/></Scene></X3D>"}};

    for (const auto& [before, after] : frames) {
        const std::string utf8 = std::string(before).append("Gl\u00f6ckchen").append(after);
        const std::string latin1 = std::string(before).append("Gl\366ckchen").append(after);
        for (const std::string& bytes : {utf8, zipped(utf8), "\xef\xbb\xbf" + utf8,
                                         "\r\n\r\n" + utf8, latin1, latin1ToUtf16(latin1)}) {
            CHECK(descriptionIn(bytes) == "Gl\u00f6ckchen");
        }
    }
}

TEST_CASE("a stray byte spoils no other text, and a no-break space is a space")
{
    CHECK(descriptionIn(
              "#VRML V2.0 utf8 \xa9\nDEF\u00a0S\u00a0Sound { description\u00a0\"\u00f6\x80\" }") ==
          "\u00f6\u20ac");
}

TEST_CASE("a file that is no scene is an error that says what it is")
{
    const std::string scene = "#VRML V2.0 utf8\n" + std::string(3 << 20, ' ');
    CHECK(errorOf([] { descriptionIn(""); }) == Containing{"scene.txt: error: the file is empty"});
    CHECK(errorOf([] { descriptionIn("RIFF"); }) == Containing{"no VRML or X3D file"});
    CHECK(errorOf([] { descriptionIn("#VRML V1.0 ascii"); }) == Containing{"VRML 1.0"});
    CHECK(errorOf([&] { descriptionIn(zipped(scene).substr(0, 100)); }) == Containing{"cut short"});
    CHECK(errorOf([&] { descriptionIn(zipped(scene), {.fileMebibytes = 2}); }) ==
          Containing{"limit of 2 MiB"});
}

TEST_CASE("a url is a file beside the scene, one in a search directory, or its own data")
{
    ScratchDirectory scratch;
    const auto scene = scratch.write("world/scene.wrl", "");
    const auto beside = scratch.write("world/media/a b.wav", "");
    const auto elsewhere = scratch.write("spare/lost.wav", "");
    const UrlResolver resolver({scratch / "spare"});

    CHECK(resolver.resolve("media/a b.wav", scene).file == beside);
    CHECK(resolver.resolve("media/a%20b.wav", scene).file == beside);
    CHECK(resolver.resolve("file://" + beside.string(), scene).file == beside);
    CHECK(resolver.resolve("sounds/lost.wav", scene).file == elsewhere);
    CHECK(*resolver.resolve("data:text/plain,a%2Cb", scene).bytes == "a,b");
    CHECK(*resolver.resolve("data:audio/wav;base64,Zm9v\n YmE=", scene).bytes == "fooba");

    const auto refusal = [&](std::string_view url) {
        return errorOf([&] { std::ignore = resolver.resolve(url, scene); });
    };
    CHECK(refusal("nothing.wav") == Containing{"file not found"});
    CHECK(refusal("media") == Containing{"not a regular file"});
    CHECK(refusal("/dev/zero") == Containing{"not a regular file"});
    CHECK(refusal("http://127.0.0.1/a.wav") == Containing{"only local files"});
    CHECK(refusal("data:;base64,!") == Containing{"not valid base64"});
}

TEST_SUITE_END();

} // namespace scenesound::test
