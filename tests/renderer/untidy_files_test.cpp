#include "tests/support/encodings.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

const std::string cleanVrml = R"(#VRML V2.0 utf8
DEF Mover Transform { children [
DEF Bell Sound { minFront 2 maxFront 30 source AudioClip { url "tone.wav" loop TRUE } }
] }
DEF Clock TimeSensor { loop TRUE }
DEF Path PositionInterpolator { key [ 0 1 ] keyValue [ -3 0 0, 3 0 0 ] }
ROUTE Clock.fraction_changed TO Path.set_fraction
ROUTE Path.value_changed TO Mover.translation
)";

const std::string cleanXml = R"(<?xml version="1.0"?>
<X3D><Scene><Transform DEF='Mover'>
<Sound minFront='2' maxFront='30'><AudioClip url='"tone.wav"' loop='true'></AudioClip></Sound></Transform>
<TimeSensor DEF='Clock' loop='true'></TimeSensor>
<PositionInterpolator DEF='Path' key='0 1' keyValue='-3 0 0, 3 0 0'></PositionInterpolator>
<ROUTE fromNode='Clock' fromField='fraction_changed' toNode='Path' toField='set_fraction'></ROUTE>
<ROUTE fromNode='Path' fromField='value_changed' toNode='Mover' toField='translation'></ROUTE>
</Scene></X3D>)";

class UntidyFile : public Studio {
public:
    void checkSoundsClean(const std::string& bytes)
    {
        INFO(bytes);
        CHECK((renderFile(scratch.write("untidy", bytes), 0.1)[0].samples == clean_.samples));
    }

    /// Each pair is a part of the clean text, and what stands for it.
    void checkEach(const std::string& text,
                   const std::vector<std::pair<std::string, std::string>>& changes)
    {
        REQUIRE(clean_.peak() > 0.1);
        for (const auto& [part, replacement] : changes) {
            REQUIRE(text == Containing{part});
            checkSoundsClean(replaced(text, part, replacement));
        }
    }

private:
    Signal clean_ = renderFile(scratch.write("clean.wrl", cleanVrml), 0.1)[0];
};

} // namespace

TEST_CASE_FIXTURE(UntidyFile, "VRML as people save it sounds as the clean file does")
{
    checkEach(
        cleanVrml,
        {{"\n", "\r\n"},
         {"\n", "\r"},
         {"#VRML", "\n \n#VRML"},
         {"#VRML", "# Saved by hand\n#VRML"},
         {"utf8", "utf8 Made with an editor \xa9"},
         {"TRUE", "true"},
         {"2 maxFront 30 source", "2maxFront 30.source"},
         {"\n] }", "ROUTE Clock.fraction_changed TO Path.set_fraction PROTO P [] { Group {} } ] }"},
         {"DEF Mover", "DEF Clock Group {} DEF Mover Sound {} DEF Mover"},
         {"DEF Bell", "KfxGlow { strength 1 2 texture Stars { } } DEF Bell"},
         {"DEF Bell",
          R"(EXTERNPROTO Glow [ field SFFloat a ] "urn:inet:vendor.invalid:Glow" Glow { a 1 } DEF Bell)"},
         {"tone.wav", "TONE.WAV"},
         {"tone.wav", ".\\tone.wav"},
         {"tone.wav", "http://gone.invalid/sounds/tone.wav"}});
    checkSoundsClean(zipped(latin1ToUtf16(cleanVrml)));
}

TEST_CASE_FIXTURE(UntidyFile, "XML as people save it sounds as the clean file does")
{
    checkEach(
        cleanXml,
        {{"\n", "\r"},
         {"<?xml", "\xef\xbb\xbf\n\n<?xml"},
         {R"('"tone.wav"')", "'tone.wav'"},
         {"'true'", "'TRUE'"},
         {"<AudioClip", "<AudioClip containerField='children'"},
         {"<AudioClip", "<AudioClip containerField='audio'"},
         {"<Sound", "<Sound containerField='source'"},
         {"<Sound", "<Sound containerField='metadata'"},
         {"<AudioClip", "<AudioClip containerField='metadata'"},
         {"<X3D>",
          R"(<!DOCTYPE X3D PUBLIC "ISO//Web3D//DTD X3D 3.3//EN" "http://gone.invalid/x3d.dtd"><X3D>)"}});
}

TEST_CASE_FIXTURE(UntidyFile, "a scene in a web page sounds as the clean file does")
{
    const std::string page =
        "<!DOCTYPE html><html><head><script>if (a < b) x = "
        "'<x3d>';</script></head><body><p>Hear<br>" +
        replaced(cleanXml.substr(cleanXml.find("<X3D>")), "<X3D>", "<x3d width=500px showStat>") +
        "</body>";
    checkEach(page, {{"Hear", "Hear&nbsp;it"},
                     {"maxFront='30'", "MAXFRONT=30 onclick='f()'"},
                     {"AudioClip", "audioclip"},
                     {"<!DOCTYPE html><html><head>", "<center>"},
                     {"DEF=", "id="},
                     {"</Scene></X3D></body>", ""},
                     {"<!DOCTYPE html>", "<?xml version='1.0'?>"},
                     {"></ROUTE>", "/>"}});
    CHECK(warnings.empty());
}

TEST_CASE_FIXTURE(Studio, "a value that is out of range gets a warning and a sensible reading")
{
    const auto sound = [](const std::string& fields, const std::string& ofClip = "") {
        return waitingSound("tone.wav", "maxFront 20 " + fields, "loop TRUE " + ofClip);
    };
    for (const auto& [odd, sensible] : std::vector<std::pair<std::string, std::string>>{
             {sound("intensity 300"), sound("intensity 1")},
             {sound("direction 0 0 0"), sound("direction 0 0 1")},
             {sound("minFront 50"), sound("minFront 20")},
             {sound("", "pitch 0"), sound("", "pitch 1")},
             {sound("intensity NaN"), sound("")},
             {sound("location 1 -1.#IND 1.#QNAN"), sound("")}}) {
        const std::string shown = odd;
        CAPTURE(shown);
        const Signal expected = render(sensible, 0.1);
        CHECK(expected.peak() > 0.1);
        CHECK((render(odd, 0.1).samples == expected.samples));
        CHECK(warnings == Containing{"scene.wrl:2: warning: "});
    }
}

} // namespace scenesound::core::test
