#include "tests/support/encodings.h"
#include "tests/support/scratch_directory.h"
#include "tests/support/test_scene.h"

namespace scenesound::core::test {

namespace {

/// Loads the bytes from a file whose name says nothing, and returns the description of its Sound.
std::string descriptionIn(const std::string& bytes, Limits limits = {})
{
    ScratchDirectory scratch;
    TestScene host("", limits);
    const Document& document = host.scene().documents().openMain(scratch.write("scene.txt", bytes));
    return *host.scene().create(document, 0).at(0)->find<std::string>("description");
}

} // namespace

TEST_CASE("the encoding, the character set and gzip are told by content")
{
    const std::vector<std::pair<std::string, std::string>> frames{
        {"#VRML V2.0 utf8\nDEF S Sound { description \"", "\" }"},
        {"#X3D V3.3 utf8\rPROFILE Full\rDEF S Sound { description \"", "\" }"},
        {"<?xml version='1.0' encoding='UTF-8'?><X3D><Scene><Sound DEF='S' description='",
         "'/></Scene></X3D>"},
        {R"({"X3D": {"Scene": {"-children": [{"Sound": {"@description": ")", R"("}}]}}})"},
        {"<!DOCTYPE html><meta charset=utf-8><p>A bell<x3d><scene><sound description='",
         "'></sound></scene></x3d>"}};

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
    CHECK(errorOf([] { descriptionIn("#VRML V1.0 ascii"); }) ==
          Containing{"VRML 1.0, which has no sound nodes"});
    CHECK(errorOf([] { descriptionIn("<html>Not found</html>"); }) == Containing{"web page"});
    CHECK(errorOf([] { descriptionIn(R"({"name": 1})"); }) == Containing{"no object named 'X3D'"});
    CHECK(errorOf([&] { descriptionIn(zipped(scene).substr(0, 100)); }) == Containing{"cut short"});
    CHECK(errorOf([&] { descriptionIn(zipped(scene), {.fileMebibytes = 2}); }) ==
          Containing{"limit of 2 MiB"});
}

} // namespace scenesound::core::test
