#include "tests/support/encodings.h"
#include "tests/support/scratch_directory.h"
#include "tests/support/test_scene.h"

namespace scenesound::core::test {

namespace {

std::string scriptNode(const std::string& fields, const std::string& code)
{
    return "DEF S Script { " + fields + " url \"javascript: " + code + "\" }\n";
}

std::size_t warningCount(TestScene& scene)
{
    return scene.scene().diagnostics().warnings().size();
}

} // namespace

TEST_CASE("a script's functions are called in the standard's order, with the cascade's time")
{
    TestScene scene(scriptNode("eventIn SFBool a eventIn SFFloat b", R"(
            function initialize() { print('initialize'); }
            function prepareEvents() { print('prepare'); }
            function a(value, time) { print('a', value, time); }
            function b(value) { print('b', value); }
            function eventsProcessed() { print('processed'); }
            function shutdown() { print('shutdown'); })") +
                    "DEF T TimeSensor { startTime 1000 } ROUTE T.isActive TO S.a ROUTE "
                    "T.fraction_changed TO S.b");
    scene.advanceTo(0.5);
    scene.scene().shutDown();
    CHECK(scene.printed() ==
          "initialize|prepare|a true 1000|b 0|processed|prepare|b 0.5|processed|shutdown");
}

TEST_CASE("an output is sent once a call, if it was assigned or a part of it was")
{
    TestScene scene(scriptNode(R"(eventIn SFInt32 go eventOut SFInt32 count eventOut SFVec3f place
                                  eventOut MFVec2f points field SFInt32 total 10)",
                               R"(
        function go(step) {
            if (step == 1) { count = 1; count = 2; total++; }
            if (step == 2) { count = count; place.y = total; points[1].x = 5; }
            if (step == 3) { var old = place; place = new SFVec3f(7, 8, 9); old.x = 1; }
        })") + "DEF T Transform {} ROUTE S.place TO T.translation");
    const std::string& counts = scene.record("S.count");

    scene.send({"S.go=1"});
    scene.send({"S.go=2"});
    CHECK(scene.get<Tuple>("T.translation") == Tuple{0, 11, 0});
    CHECK(scene.get<Floats>("S.points") == Floats{0, 0, 5, 0});
    scene.send({"S.go=3"});
    CHECK(scene.get<Tuple>("T.translation") == Tuple{7, 8, 9});
    CHECK(counts == "0:2 0:2");
}

TEST_CASE("an inputOutput field is a variable, and calls set_x or a function of its own name")
{
    TestScene scene(scriptNode("inputOutput SFFloat a 1 exposedField SFFloat b 2", R"(
        function set_a(value) { print(a, b, value); }
        function b(value) { print(a, b, value); a_changed = 9; })"));
    scene.send({"S.a=3"});
    scene.send({"S.b=4"});
    CHECK(scene.printed() == "3 2 3|3 4 4");
    CHECK(scene.get<double>("S.a") == 9);
}

TEST_CASE("each instance of a script has its own variables, declared or not")
{
    TestScene scene("PROTO Counter [ eventIn SFBool up eventOut SFInt32 count ] {" +
                    scriptNode("eventIn SFBool up IS up eventOut SFInt32 count IS count",
                               "function initialize() { n = 0; } function up() { count = ++n; }") +
                    "} DEF A Counter {} DEF B Counter {}");
    for (const char* event : {"A.up=TRUE", "B.up=TRUE", "A.up=TRUE"}) {
        scene.send({event});
    }
    CHECK(scene.get<std::int32_t>("A.count") == 2);
    CHECK(scene.get<std::int32_t>("B.count") == 1);
}

TEST_CASE("a script reads and writes the fields of the nodes that it holds")
{
    TestScene scene(
        R"(DEF T Transform { children DEF W Switch { choice DEF C AudioClip { url "5.wav" } } })" +
        scriptNode("directOutput TRUE field SFNode t USE T eventIn SFTime go", R"(
        function go(value, time) {
            var clip = t.children[0].choice[0];
            print(clip.duration_changed, clip.getNodeName(), clip == t.children[0].children[0]);
            t.translation.z = 4;
            t.set_scale = [2, 2, 2];
            t.addChildren = clip;
            clip.url = '2.wav';
            clip.startTime = time + t.children.length + t.translation_changed.z;
            print(clip.url[0]);
        })"));
    const std::string& activity = scene.record("C.isActive");
    scene.send({"S.go=0"});
    scene.advanceTo(20);

    CHECK(scene.printed() == "5 C true|2.wav");
    CHECK(scene.get<Tuple>("T.translation") == Tuple{0, 0, 4});
    CHECK(scene.get<Tuple>("T.scale") == Tuple{2, 2, 2});
    CHECK(activity == "6:TRUE 8:FALSE");
}

TEST_CASE("the Browser makes nodes from text in each encoding, and from files")
{
    ScratchDirectory scratch;
    scratch.write("part.wrl", "#VRML V2.0 utf8\nSound { priority 0.5 }");
    TestScene scene("PROTO Own [] { Sound { priority 0.25 } } DEF G Group {}" +
                        scriptNode("field SFNode g USE G", R"(
        function initialize() {
            Browser.createVrmlFromURL(new MFString('part.wrl'), g, 'addChildren');
            g.addChildren = Browser.createVrmlFromString('Sound { priority 1 } Own { }');
            var made = Browser.createX3DFromString('<X3D><Scene><Sound DEF=\"A\"/></Scene></X3D>');
            made.getNamedNode('A').priority = 0.75;
            g.addChildren = made.rootNodes;
            g.addChildren = new SFNode('Sound { priority 0.125 }');
            g.addChildren = Browser.currentScene.createNode('Sound');
            print(Browser.getName(), Browser.currentScene.getNamedNode('G') == g);
        })"),
                    {}, scratch.path());
    scene.advanceTo(0);

    std::vector<double> priorities;
    for (Node* child : scene.get<Nodes>("G.children")) {
        priorities.push_back(*child->actual().find<double>("priority"));
    }
    CHECK(priorities == std::vector<double>{1, 0.25, 0.75, 0.125, 0.0, 0.5});
    CHECK(scene.printed() == "scenesound true");
    CHECK(scene.warnings().empty());
}

TEST_CASE("the Browser adds and deletes routes, binds Viewpoints and replaces the world")
{
    TestScene scene("Viewpoint {} DEF V Viewpoint {} DEF A Sound {} DEF B Sound {}" +
                    scriptNode("field SFNode a USE A field SFNode b USE B eventIn SFBool link", R"(
        function link(isOn) {
            Browser[isOn ? 'addRoute' : 'deleteRoute'](a, 'priority_changed', b, 'set_priority');
            isOn ? Browser.loadURL(new MFString('#V')) : Browser.replaceWorld(new MFNode(b));
        })"));
    scene.send({"S.link=TRUE"});
    scene.send({"A.priority=0.5"});
    CHECK(scene.get<bool>("V.isBound"));
    scene.send({"S.link=FALSE"});
    scene.send({"A.priority=1"});
    CHECK(scene.get<double>("B.priority") == 0.5);
    CHECK(scene.scene().root().get(Scene::rootField()) == Nodes{&scene.node("B")});
}

TEST_CASE("nodes that a script has made and dropped are freed, and those that it holds are not")
{
    TestScene scene("DEF G Group {}" + scriptNode("field SFNode g USE G", R"(
        var first = new SFNode('Sound { priority 0.5 }');
        function prepareEvents() {
            g.children = Browser.createVrmlFromString(
                'DEF T TimeSensor { loop TRUE } Script { field SFNode t USE T url \"javascript: 1\" }');
            Browser.addRoute(first, 'metadata', g.children[0], 'metadata');
        }
        function shutdown() { print(first.priority); })"));
    for (int step = 0; step < 1000; ++step) {
        scene.advanceTo(step * 0.01);
        scene.scene().collectGarbage();
    }
    scene.scene().shutDown();
    CHECK(scene.scene().nodeCount() < 200);
    CHECK(scene.printed() == "0.5");
}

TEST_CASE("a timer that only a route holds goes on")
{
    TestScene scene("DEF A Sound {}" + scriptNode("field SFNode a USE A", R"(
        var made = Browser.createVrmlFromString('TimeSensor { loop TRUE startTime 1000 }');
        Browser.addRoute(made[0], 'fraction_changed', a, 'priority');
        made = null;)"));
    scene.advanceTo(0.25);
    scene.scene().collectGarbage();
    scene.advanceTo(0.5);
    CHECK(scene.get<double>("A.priority") == 0.5);
}

TEST_CASE("a new world's first Viewpoint is bound")
{
    TestScene scene("Viewpoint {}" + scriptNode("eventIn SFTime go", R"(function go() {
        Browser.replaceWorld(Browser.createVrmlFromString(
            'Group { children DEF First Viewpoint {} } DEF Second Viewpoint {}'));
    })"));
    scene.send({"S.go=0"});
    CHECK(scene.get<bool>("First.isBound"));
    CHECK(!scene.get<bool>("Second.isBound"));
}

TEST_CASE("strict code runs, and a scene takes names and metadata from scripts")
{
    TestScene scene(scriptNode("", R"('use strict';
        function initialize() {
            const node = new SFNode('Sound { }');
            Browser.currentScene.updateNamedNode('N', node);
            Browser.currentScene.setMetaData('title', 'it\'s'.replace(/'/g, ' i'));
            print(Browser.currentScene.getNamedNode('N') == node,
                  Browser.currentScene.getMetaData('title'), Browser.createScene().rootNodes.length);
        })"));
    scene.advanceTo(0);
    CHECK(scene.printed() == "true it is 0");
}

TEST_CASE("a list has its indices for keys, grows only by assignment, and keeps its gaps")
{
    TestScene scene(scriptNode(R"(field MFString words ["a" "b"] field MFVec2f points []
        field MFNode slots [] eventOut SFImage image eventIn SFTime go)",
                               R"(
        function initialize() {
            for (var index in words) print(index, words[index]);
            print(words[2], points[5].x, words.length, points.length);
            slots[2] = new SFNode('Sound { priority 1 }');
            image.x = image.y = image.comp = 1;
            image.array[0] = 7;
        }
        function go() { print(slots.length, slots[2].priority); })"));
    scene.send({"S.go=0"});
    CHECK(scene.printed() == "0 a|1 b|undefined 0 2 0|3 1");
    CHECK(scene.get<Integers>("S.image") == Integers{1, 1, 1, 7});
}

TEST_CASE("a script that is taken out of the scene is shut down")
{
    TestScene scene("DEF G Group { children " +
                    scriptNode("", "function shutdown() { print('bye'); }") + "}");
    scene.advanceTo(1);
    scene.send({"G.children=[]"});
    scene.advanceTo(2);
    CHECK(scene.printed() == "bye");
    scene.scene().shutDown();
    CHECK(scene.printed() == "bye");
}

TEST_CASE("code may be in a file, in CDATA, or after urls in other languages")
{
    ScratchDirectory scratch;
    scratch.write("code.js", "\xef\xbb\xbfprint('file');");
    TestScene scene(R"x(<X3D><Scene><Script url='"Code.class" "code.js"'/>
        <Script url='"vrmlscript: print(TRUE)"'/>
        <Script url='"gone.js"'><![CDATA[
ecmascript: let text = 'two
lines'; print(text); // It's no ES5.
        ]]></Script></Scene></X3D>)x",
                    {}, scratch.path());
    scene.advanceTo(0);
    CHECK(scene.printed() == "file|true|two|lines");
    CHECK(scene.warnings().empty());
}

TEST_CASE("a script that fails gives one warning, and it and the world go on")
{
    TestScene scene(scriptNode("eventIn SFInt32 go eventOut SFInt32 done", R"(function go(step) {
        done = step;
        missing[step]();
    })"));
    const std::string& results = scene.record("S.done");
    scene.send({"S.go=1"});
    scene.send({"S.go=2"});
    CHECK(results == "0:1 0:2");
    CHECK(scene.warnings() == "scene:2: warning: Script 'S' fails: ReferenceError: identifier "
                              "'missing' undefined (line 3 of its code)\n");
}

TEST_CASE("a script that cannot be run, or runs away, gives one warning that says why")
{
    const std::string time = "longer than the limit of 0.1 s";
    const std::string memory = "more than the limit of 4 MiB";
    for (const auto& [code, cause] : std::vector<std::pair<std::string, std::string>>{
             {"function (", "SyntaxError"},
             {"function f() { f(); f(); } f()", "RangeError"},
             {"throw { toString: function () { for (;;); } }", time},
             {"for (;;) try { for (;;); } catch (error) {} finally { continue; }", time},
             {"/(a+)+b/.test(Array(60).join('a'))", time},
             {"Array.prototype.indexOf.call({ length: 2e9 }, 1)", time},
             {"var a = 'a'.repeat(5e5); (a + a).indexOf(a + 'b')", time},
             {"var s = 'a'; for (;;) s += s", memory},
             {"new ArrayBuffer(1e9)", memory},
             {"self.go = 1; function go() { self.go = 1; self.go = 1; }", "events at one time"}}) {
        const std::string shown = code;
        CAPTURE(shown);
        const double seconds = cause == time ? 0.1 : 10;
        TestScene scene(scriptNode("eventIn SFTime go field SFNode self USE S", code) +
                            "Script { url \"javascript: print('next')\" }",
                        {.scriptSeconds = seconds, .scriptMebibytes = 4});
        scene.advanceTo(1);
        CHECK(scene.warnings() == Containing{cause});
        CHECK(warningCount(scene) == 1);
        CHECK(scene.printed() == "next");
    }

    for (const std::string url : {"Code.class", "castlescript: a := 1", "data:text/x-perl,1"}) {
        TestScene scene("Script { url \"" + url + "\" }");
        scene.advanceTo(0);
        CHECK(scene.warnings() == Containing{"only ECMAScript is run"});
    }
}

TEST_CASE("a script finds nothing that leads out of the scene, and cannot spoil a field")
{
    TestScene scene("DEF T Transform {}" + scriptNode("field SFNode t USE T", R"(
        print(typeof require, typeof Duktape, typeof process, typeof XMLHttpRequest, typeof host);
        t.translation = new SFVec3f(1, 0 / 0, 3);
        var forged = new SFVec3f();
        forged._numbers = [5];
        t.center._replace(forged._numbers);
        try { t.children = [Object.create(t)]; } catch (error) { print(error.name); })"));
    scene.advanceTo(0);
    CHECK(scene.printed() == repeated("undefined ", 4) + "undefined|TypeError");
    CHECK(scene.get<Tuple>("T.translation") == Tuple{});
    CHECK(scene.get<Tuple>("T.center") == Tuple{5, 0, 0});
    CHECK(scene.warnings() ==
          Containing{"value for 'translation' that is ignored: NaN is no number"});
}

TEST_CASE("Math.random repeats and is even, and Date is the scene's clock")
{
    const std::string text = scriptNode("eventIn SFTime go", R"(function go() {
        for (var sum = 0, count = 0; count < 10000; ++count) sum += Math.random();
        print(Math.abs(sum / count - 0.5) < 0.01, new Date().toISOString(), new Date().getHours(), sum);
    })");
    TestScene first(text);
    TestScene second(text);
    for (TestScene* scene : {&first, &second}) {
        scene->advanceTo(2.5);
        scene->send({"S.go=0"});
    }
    CHECK(first.printed() == Containing{"true 1970-01-01T00:16:42.500Z 0 "});
    CHECK(first.printed() == second.printed());
}

} // namespace scenesound::core::test
