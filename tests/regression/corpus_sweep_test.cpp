#include "scenegraph/text.h"
#include "tests/support/paths.h"
#include "tests/support/studio.h"

#include <fstream>
#include <sstream>

namespace scenesound::core::test {

namespace {

const doctest::skip withoutIndex(lacksSharedFiles());

struct IndexRow {
    std::string path;
    std::string hasMedia;
    std::string trigger;
};

std::vector<IndexRow> readCorpusIndex()
{
    std::ifstream table(sharedDirectory() / "corpus/index.tsv");
    std::vector<IndexRow> rows;
    for (std::string line; std::getline(table, line);) {
        std::array<std::string, 5> cells;
        std::istringstream row(line);
        for (std::string& cell : cells) {
            std::getline(row, cell, '\t');
        }
        rows.push_back({cells[0], cells[3], cells[4]});
    }
    rows.erase(rows.begin());
    return rows;
}

class WholeCorpus : public Studio {
public:
    WholeCorpus() { settings.mix.format.rate = 16000; }

    Signal hear(const std::string& path, double duration)
    {
        return renderFile(sharedDirectory() / "corpus" / path, duration)[0];
    }

    /// Puts the listener at the first Sound that plays within five seconds, if one does.
    bool goToFirstSound(const std::string& path)
    {
        settings.world.listener.reset();
        Diagnostics diagnostics;
        World world(sharedDirectory() / "corpus" / path, settings.world, diagnostics, nullptr);
        for (int step = 1; step <= 100; ++step) {
            world.advanceTo(step * 0.05);
            for (const SoundSource* source : world.tree().sources()) {
                if (source->isPlaying() && source->level() > 0) {
                    settings.world.listener =
                        Affine(Eigen::Translation3d(source->motion().position()));
                    return true;
                }
            }
        }
        return false;
    }
};

} // namespace

TEST_CASE_FIXTURE(WholeCorpus, "corpus: every valid scene renders five seconds" * withoutIndex)
{
    std::string refused;
    const std::vector<IndexRow> rows = readCorpusIndex();
    for (const IndexRow& row : rows) {
        if (errorOf([&] { hear(row.path, 5); }) != "no error") {
            appendToList(refused, std::filesystem::path(row.path).filename().string());
        }
    }

    // Two are templates with words in the place of values; two start with a field and no node.
    CHECK(rows.size() == 131);
    CHECK(refused ==
          "audio.x3dv, video.x3dv, HelloWorldProgramOutput.wrl, HelloWorldProgramOutput.x3dv");
}

TEST_CASE_FIXTURE(WholeCorpus,
                  "corpus: every scene that starts a Sound by itself is audible near it" *
                      withoutIndex)
{
    std::string silent;
    for (const IndexRow& row : readCorpusIndex()) {
        if (row.hasMedia == "yes" && row.trigger == Containing{"autoplay"} &&
            !(goToFirstSound(row.path) && hear(row.path, 5).peak() > 1e-3)) {
            appendToList(silent, row.path);
        }
    }

    // The loops of this one lie in a Switch, which waits for a click on its menu.
    const std::string withMenu = "xite-library/Examples/MetalBeast/stage/index.wrl";
    CHECK(silent == withMenu);
    touch("0.5:_39");
    REQUIRE(goToFirstSound(withMenu));
    CHECK(hear(withMenu, 5).peak() > 1e-3);
}

TEST_CASE_FIXTURE(WholeCorpus, "corpus: a world sounds the same in VRML and in XML" * withoutIndex)
{
    for (const std::string world :
         {"Approach/stage/jet", "ICTS/stage/mummy_snd", "BIC/stage/worlds/door"}) {
        CAPTURE(world);
        if (world.ends_with("door")) {
            touch("1:@1");
        }
        const std::string path = "xite-library/Examples/" + world;
        REQUIRE(goToFirstSound(path + ".wrl"));
        const Signal vrml = hear(path + ".wrl", 10);
        CHECK(vrml.peak() > 0.01);
        CHECK(hear(path + ".x3d", 10).largestDifference(vrml) == 0);
    }
}

} // namespace scenesound::core::test
