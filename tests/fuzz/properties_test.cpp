#include "scenegraph/parsers/lexer.h"
#include "tests/fuzz/exercise.h"
#include "tests/support/paths.h"
#include "tests/support/studio.h"

#include <random>
#include <set>
#include <sstream>

namespace scenesound::core::test {

namespace {

std::vector<std::string> readSeeds()
{
    std::set<std::filesystem::path> files;
    for (const char* encoding : {"vrml", "xml", "json"}) {
        for (const auto& entry : std::filesystem::directory_iterator(
                 scenesDirectory().parent_path() / "tests/fuzz/seeds" / encoding)) {
            files.insert(entry.path());
        }
    }
    std::vector<std::string> seeds;
    std::ranges::transform(files, std::back_inserter(seeds), readFile);
    return seeds;
}

/// A piece is cut out, doubled, moved or overwritten.
std::string mutated(std::string text, std::mt19937& random)
{
    const auto place = [&] { return random() % text.size(); };
    const std::size_t start = place();
    const std::string piece = text.substr(start, 1 + random() % 40);
    switch (random() % 4) {
    case 0:
        return text.erase(start, piece.size());
    case 1:
        return text.insert(start, piece);
    case 2:
        return text.insert(place(), piece);
    default:
        text[start] = static_cast<char>(random());
        return text;
    }
}

/// A random tree of Transforms and Sounds, spelt in each encoding. Some of its branches are
/// prototypes' instances, and some are Inlines of a file in another encoding.
class RandomWorld {
public:
    struct Spelling {
        std::string vrml;
        std::string xml;
        std::string json;
    };

    RandomWorld(unsigned seed, ScratchDirectory& scratch) : random_(seed), scratch_(scratch)
    {
        files = asFiles(branch(Affine::Identity(), 4));
    }

    Spelling files;
    std::vector<Vector3> positions; ///< Of the Sounds, in order.

private:
    static std::string spell(std::initializer_list<double> numbers, const char* separator)
    {
        std::ostringstream text;
        for (const double number : numbers) {
            text << (text.tellp() > 0 ? separator : "") << number;
        }
        return text.str();
    }

    static Spelling asFiles(const Spelling& nodes)
    {
        return {
            "#VRML V2.0 utf8\nPROTO Moved [ field SFVec3f by 0 0 0 exposedField MFNode parts [] ]"
            "{ Transform { translation IS by children IS parts } }\n" +
                nodes.vrml,
            "<X3D><Scene><ProtoDeclare name='Moved'><ProtoInterface>"
            "<field name='by' type='SFVec3f' accessType='initializeOnly'/>"
            "<field name='parts' type='MFNode' accessType='inputOutput'/></ProtoInterface>"
            "<ProtoBody><Transform><IS><connect nodeField='translation' protoField='by'/>"
            "<connect nodeField='children' protoField='parts'/></IS></Transform></ProtoBody>"
            "</ProtoDeclare>" +
                nodes.xml + "</Scene></X3D>",
            R"({"X3D": {"Scene": {"-children": [{"ProtoDeclare": {"@name": "Moved",
                    "ProtoBody": {"-children": [{"Transform": {"IS": {"connect": [
                        {"@nodeField": "translation", "@protoField": "by"},
                        {"@nodeField": "children", "@protoField": "parts"}]}}}]},
                    "ProtoInterface": {"field": [
                        {"@name": "by", "@type": "SFVec3f", "@accessType": "initializeOnly"},
                        {"@name": "parts", "@type": "MFNode", "@accessType": "inputOutput"}]}}},)" +
                nodes.json + "]}}}"};
    }

    double number() { return static_cast<double>(random_() % 2001) / 100 - 10; }

    Spelling children(const Affine& placement, int depth)
    {
        Spelling all;
        for (auto count = 1 + random_() % 3; count > 0; --count) {
            const Spelling one = branch(placement, depth - 1);
            all = {all.vrml + one.vrml + " ", all.xml + one.xml,
                   all.json + one.json + (count > 1 ? "," : "")};
        }
        return all;
    }

    Spelling branch(const Affine& placement, int depth)
    {
        const Vector3 offset{number(), number(), number()};
        const std::string spaced = spell({offset.x(), offset.y(), offset.z()}, " ");
        const std::string listed = spell({offset.x(), offset.y(), offset.z()}, ",");

        switch (depth == 0 ? 0 : 1 + random_() % 3) {
        case 0:
            positions.emplace_back(placement * offset);
            return {"Sound { location " + spaced + " }", "<Sound location='" + spaced + "'/>",
                    R"({"Sound": {"@location": [)" + listed + "]}}"};
        case 1: {
            const Spelling inner = children(placement * Eigen::Translation3d(offset), depth);
            return {"Moved { by " + spaced + " parts [" + inner.vrml + "] }",
                    "<ProtoInstance name='Moved'><fieldValue name='by' value='" + spaced +
                        "'/><fieldValue name='parts'>" + inner.xml +
                        "</fieldValue></ProtoInstance>",
                    R"({"ProtoInstance": {"fieldValue": [{"@name": "by", "@value": [)" + listed +
                        R"(]}, {"@name": "parts", "-children": [)" + inner.json +
                        R"(]}], "@name": "Moved"}})"};
        }
        case 2: {
            const double angle = number();
            const Spelling inner =
                children(placement * Eigen::AngleAxisd(angle, offset.normalized()), depth);
            const std::string turn = spaced + " " + spell({angle}, "");
            return {"Transform { rotation " + turn + " children [" + inner.vrml + "] }",
                    "<Transform rotation='" + turn + "'>" + inner.xml + "</Transform>",
                    R"({"Transform": {"-children": [)" + inner.json + R"(], "@rotation": [)" +
                        listed + "," + spell({angle}, "") + "]}}"};
        }
        default:
            const Spelling inner = asFiles(children(placement, depth));
            const std::string name = "part" + std::to_string(++fileCount_);
            scratch_.write(name + ".wrl", inner.vrml);
            scratch_.write(name + ".x3d", inner.xml);
            scratch_.write(name + ".json", inner.json);
            return {"Inline { url \"" + name + ".x3d\" }", "<Inline url='" + name + ".json'/>",
                    R"({"Inline": {"@url": [")" + name + R"(.wrl"]}})"};
        }
    }

    std::mt19937 random_;
    ScratchDirectory& scratch_;
    int fileCount_ = 0;
};

} // namespace

TEST_CASE("a damaged scene is played or refused with a cause, and nothing else happens")
{
    std::mt19937 random(1);
    int played = 0;
    int refused = 0;
    for (const std::string& seed : readSeeds()) {
        CHECK(exercise(seed).empty());
        for (int round = 0; round < 200; ++round) {
            std::string text = mutated(seed, random);
            ++(exercise(round % 2 == 0 ? text : mutated(text, random)).empty() ? played : refused);
        }
    }

    // Otherwise the damage would be too slight, or too great, to show anything.
    CHECK(played > 200);
    CHECK(refused > 200);
}

TEST_CASE("a scene that is cut short anywhere is refused, unless it ends between statements")
{
    for (const std::string& seed : readSeeds()) {
        const bool hasOneRoot =
            seed.starts_with('{') || seed.starts_with("<X3D") || seed.starts_with("<?xml");
        for (std::size_t length = 0; length + 2 < seed.size(); length += 13) {
            const std::string refusal = exercise(seed.substr(0, length));
            CHECK((!hasOneRoot || !refusal.empty()));
        }
    }
}

TEST_CASE("a random decimal is read as the C library reads it, to the last bit")
{
    std::mt19937 random(1);
    int misread = 0;
    for (int count = 0; count < 100'000; ++count) {
        std::string text = random() % 2 == 0 ? "-" : "";
        const std::size_t digitCount = 1 + random() % 22;
        for (std::size_t digit = 0; digit < digitCount; ++digit) {
            text += static_cast<char>('0' + random() % 10);
        }
        if (random() % 4 != 0) {
            text.insert(text.size() - random() % (digitCount + 1), 1, '.');
        }
        if (random() % 4 == 0) {
            text += "e-12";
        }
        misread += Lexer(text, {}).acceptNumber() != std::strtod(text.c_str(), nullptr) ? 1 : 0;
    }
    CHECK(misread == 0);
}

TEST_CASE("a random world has its Sounds in the same places in each encoding")
{
    for (unsigned seed = 1; seed <= 20; ++seed) {
        CAPTURE(seed);
        ScratchDirectory scratch;
        const RandomWorld random(seed, scratch);

        for (const std::string& text : {random.files.vrml, random.files.xml, random.files.json}) {
            Diagnostics diagnostics;
            const World world(scratch.write("world", text), {}, diagnostics, nullptr);
            CHECK(textOf(diagnostics).empty());
            CHECK(std::ranges::equal(world.tree().sources(), random.positions,
                                     [](const SoundSource* source, const Vector3& expected) {
                                         return (source->motion().position() - expected).norm() <
                                                1e-9;
                                     }));
        }
    }
}

} // namespace scenesound::core::test
