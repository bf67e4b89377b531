#include "tests/support/encodings.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

class HostileScene : public Studio {
public:
    /// The bounds are the operating system's, on processor time and on memory, and no measurement.
    /// Sanitizers need more of both.
    ProcessResult run(const std::string& bytes, const std::vector<std::string>& options = {})
    {
        std::vector<std::string> arguments{"render",     scratch.write("hostile.wrl", bytes),
                                           "-o",         scratch / "out.wav",
                                           "--duration", "0.1"};
        arguments.insert(arguments.end(), options.begin(), options.end());
#ifdef SCENESOUND_HAS_SANITIZERS
        return runScenesound(arguments);
#else
        return runScenesound(arguments, "ulimit -t 5; ulimit -d 1048576;");
#endif
    }

    void checkRefused(const std::string& bytes, const std::string& cause)
    {
        const ProcessResult result = run(bytes);
        CHECK(result.status == 1);
        CHECK(result.errors == Containing{cause});
        CHECK(!exists(scratch / "out.wav"));
    }

    /// The scene has a hum beside the hostile part, and that must still be heard.
    void checkWarned(const std::string& body, const std::string& cause)
    {
        const ProcessResult result =
            run(header + loopingSound("steady.wav", ambient) + body, {"--layout", "mono"});
        CHECK(result.status == 0);
        CHECK(result.errors == Containing{cause});
        CHECK(result.errors == Containing{"peak -6 dB"});
    }

    /// `level` with each # replaced by a number, and each % by the one before.
    static std::string tower(const std::string& level, int height)
    {
        std::string text;
        for (int number = 1; number <= height; ++number) {
            text += replaced(replaced(level, "#", std::to_string(number)), "%",
                             std::to_string(number - 1));
        }
        return text;
    }

    const std::string header = "#VRML V2.0 utf8\n";
};

} // namespace

TEST_CASE_FIXTURE(HostileScene,
                  "deep nesting is refused in each encoding, and the limit can be raised")
{
    const std::string cause = "limit of 500 levels (--max-nesting)";
    checkRefused(header + repeated("Group { children ", 100'000), cause);
    checkRefused(header + repeated("PROTO P [] { ", 100'000), cause);
    checkRefused("<X3D><Scene>" + repeated("<Group>", 100'000), cause);
    checkRefused("<html><x3d><scene>" + repeated("<group>", 100'000), cause);
    checkRefused("<html>" + repeated("<div>", 100'000) + repeated("</b>", 100'000), cause);
    checkRefused(R"({"X3D": )" + repeated("[", 100'000), cause);
    checkRefused(header + "DEF G0 Sound {}" + tower("DEF G# Group { children USE G% }", 100'000),
                 cause);

    CHECK(run(header + repeated("Group { children ", 600) + "Sound {}" + repeated("}", 600),
              {"--max-nesting", "700"})
              .status == 0);
}

TEST_CASE_FIXTURE(
    HostileScene,
    "a USE tree that doubles forty times is refused if it has sound, and else costs nothing")
{
    const std::string doubling = tower("DEF G# Group { children [ USE G% USE G% ] }", 40);
    checkRefused(header + "DEF G0 Sound {}" + doubling, "limit of 1000000 sound paths");
    checkWarned(
        "DEF G0 Group { children [ ProximitySensor { size 1 1 1 } Shape { geometry Box {} } ] }" +
            doubling,
        "wrote");
}

TEST_CASE_FIXTURE(HostileScene,
                  "a PROTO tree that doubles is refused, for its depth or for its nodes")
{
    const std::string first = header + "PROTO P0 [] { Group {} }";
    const std::string level = "PROTO P# [] { Group { children [ P% {} P% {} ] } }";
    checkRefused(first + tower(level, 40) + "P40 {}", "limit of 32 levels (--max-expansion-depth)");
    checkRefused(first + tower(level, 30) + "P30 {}", "limit of 10000000 nodes (--max-nodes)");
    CHECK(
        run(first + tower("PROTO P# [] { P% {} }", 40) + "P40 {}", {"--max-expansion-depth", "41"})
            .status == 0);
}

TEST_CASE_FIXTURE(HostileScene,
                  "a large value that prototypes hand down to a million nodes is refused")
{
    checkRefused(header + "PROTO P0 [ field MFFloat v [] ] { ScalarInterpolator { key IS v } }" +
                     tower("PROTO P# [ field MFFloat v [] ] { P% { v IS v } P% { v IS v } }", 20) +
                     "P20 { v [" + repeated("1 ", 100'000) + "] }",
                 "larger than the limit of 512 MiB");
}

TEST_CASE_FIXTURE(HostileScene,
                  "a tree of Inlines that doubles is refused, and an Inline of itself is skipped")
{
    checkWarned(R"(Inline { url "hostile.wrl" } Inline { url "./hostile.wrl" })",
                "would hold itself");
    remove(scratch / "out.wav");

    for (int number = 1; number <= 40; ++number) {
        scratch.write(std::to_string(number),
                      header +
                          repeated("Inline { url \"" + std::to_string(number - 1) + "\" }", 2));
    }
    checkRefused(header + R"(Inline { url "40" })", "limit of 32 levels");
    checkRefused(header + R"(Inline { url "30" })", "limit of 10000000 nodes");
}

TEST_CASE_FIXTURE(HostileScene, "a gzip bomb is refused")
{
    const std::string bomb = zipped(header) + zipped(std::string(16 << 20, ' '), 256);
    checkRefused(bomb, "limit of 512 MiB (--max-file-size)");

    scratch.write("bomb.wrl", bomb);
    checkRefused(header + R"(Inline { url "bomb.wrl" })", "limit of 512 MiB (--max-file-size)");
}

TEST_CASE_FIXTURE(HostileScene,
                  "a file that spells out too many nodes is refused before it is parsed")
{
    checkRefused(header + repeated("Box{}", 10'000'001), "(--max-nodes)");
    checkRefused(R"({"X3D": [)" + repeated("{},", 20'000'002), "(--max-nodes)");
}

TEST_CASE_FIXTURE(HostileScene, "an XML entity bomb is refused")
{
    checkRefused("<!DOCTYPE X3D [<!ENTITY e0 'ha'>" + tower("<!ENTITY e# '&e%;&e%;'>", 40) +
                     "]><X3D><Scene><WorldInfo title='&e40;'/></Scene></X3D>",
                 "malformed XML");
}

TEST_CASE_FIXTURE(HostileScene, "nothing reads a device")
{
    for (const std::string node : {"Sound { source AudioClip { url # } }", "Inline { url # }",
                                   "Script { url # }", "EXTERNPROTO P [] # P {}"}) {
        checkWarned(replaced(node, "#", "\"/dev/zero\""), "'/dev/zero': not a regular file");
    }
}

TEST_CASE_FIXTURE(HostileScene, "a script is stopped at its limits, and the world goes on")
{
    checkWarned(R"(Script { url "javascript: for (;;);" })", "limit of 1 s (--max-script-time)");
    checkWarned(R"(Script { url "javascript: for (var a = [];;) a.push(new ArrayBuffer(1e6));" })",
                "limit of 64 MiB (--max-script-memory)");
    checkWarned(repeated(R"(Script { url "javascript: for (;;);" })", 50), "is stopped");
    checkWarned(
        R"(Script { url "javascript: for (;;) Browser.createVrmlFromString(Array(999).join('Box { } '));" })",
        "is stopped");
}

} // namespace scenesound::core::test
