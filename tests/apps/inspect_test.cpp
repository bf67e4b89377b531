#include "tests/support/process.h"
#include "tests/support/studio.h"

#include <nlohmann/json.hpp>

namespace scenesound::core::test {

TEST_CASE_FIXTURE(Studio, "inspect prints each sound as JSON, as it is at the time asked for")
{
    const auto file =
        scratch.writeScene(loopingSound("tone.wav") +
                           animation("Sound.location", 4, {{0, 0, -4}, {0, 0, 4}}) + "Teapot {}");
    const auto report =
        nlohmann::json::parse(runScenesound({"inspect", file, "--json", "--at", "2"}).output);

    CHECK(report["time"] == 2);
    CHECK(report["listener"]["position"] == nlohmann::json{0, 0, 10});
    CHECK(report["listener"]["velocity"] == nlohmann::json{0, 0, 0});
    CHECK(report["warnings"][0].get<std::string>() == Containing{"unknown node 'Teapot'"});

    const auto& sound = report["sounds"].at(0);
    CHECK(sound["name"] == "Sound");
    CHECK(sound["url"] == "tone.wav");
    CHECK(sound["position"] == nlohmann::json{0, 0, 0});
    CHECK(sound["velocity"][2].get<double>() == Near{2});
    CHECK(sound["distance"].get<double>() == Near{10});
    CHECK(sound["gain"].get<double>() == Near{0.1});
    CHECK(sound["delay"].get<double>() == Near{10.0 / 343});
    CHECK(sound["doppler"].get<double>() == Near{343.0 / 341});
    CHECK(sound["active"] == true);
    CHECK(sound["audible"] == true);
    CHECK(sound["reason"] == "");
    CHECK(sound["splits"].at(0)["channel"] == 0);
    CHECK(sound["splits"].at(0)["gain"].get<double>() == Near{0.1});

    CHECK(runScenesound({"inspect", file}).output == Containing{"out of range by 4 m"});
}

TEST_CASE_FIXTURE(Studio, "text from a scene stays text, in JSON and on a terminal")
{
    const auto file = scratch.writeScene(loopingSound("\x1b[2J\u009b\\\"a.wav"));

    const ProcessResult text = runScenesound({"inspect", file});
    CHECK(text.output == Containing{R"(\x1b[2J\x9b"a.wav)"});
    CHECK((text.output + text.errors).find_first_of("\x1b\x9b") == std::string::npos);

    const auto report = nlohmann::json::parse(runScenesound({"inspect", file, "--json"}).output);
    CHECK(report["sounds"][0]["url"] == "\x1b[2J\u009b\"a.wav");
}

TEST_CASE_FIXTURE(Studio,
                  "inspect lists Viewpoints and TouchSensors under names that the options take")
{
    const auto file = scratch.writeScene(R"x(DEF Front Viewpoint {}
        Transform { translation 1 0 0 children Viewpoint { description "Side" position 0 2 0 } }
        TouchSensor { description "Ring" enabled FALSE }
        Script { url "javascript: print('from', 'afar')" })x");

    const ProcessResult json = runScenesound({"inspect", file, "--json", "--viewpoint", "@2"});
    const auto report = nlohmann::json::parse(json.output);
    CHECK(report["viewpoints"][0]["reference"] == "Front");
    CHECK(report["viewpoints"][1]["position"] == nlohmann::json{1, 2, 0});
    CHECK(report["viewpoints"][1]["bound"] == true);
    CHECK(report["touchSensors"][0]["description"] == "Ring");
    CHECK(json.errors == Containing{"scene.wrl:5: script: from afar"});

    const std::string text = runScenesound({"inspect", file}).output;
    CHECK(text == Containing{"@2     'Side' at (1, 2, 0), line 3\n"});
    CHECK(text == Containing{"@1  'Ring' at (0, 0, 0), line 4, disabled\n"});
}

} // namespace scenesound::core::test
