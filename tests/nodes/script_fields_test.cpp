#include "tests/support/test_scene.h"

#include <sstream>

namespace scenesound::core::test {

namespace {

/// What a script prints for an expression, after any statements before it.
std::string evaluated(const std::string& expression, const std::string& before = "")
{
    TestScene scene("Script { url \"javascript: var PI = Math.PI; " + before + "; print(" +
                    expression + ")\" }");
    scene.advanceTo(0);
    return scene.printed() + scene.warnings();
}

void checkNumbers(const std::string& expression, const std::vector<double>& expected,
                  const std::string& before = "")
{
    const std::string text = evaluated(expression, before);
    INFO(expression, " gives ", text);
    std::istringstream numbers(text);
    for (const double wanted : expected) {
        double number = NAN;
        CHECK((numbers >> number ? number : NAN) == Near{wanted, 1e-9});
    }
    CHECK(numbers.eof());
}

} // namespace

TEST_CASE("scripts have vectors with the standard's methods")
{
    const std::string vectors = "var a = new SFVec3f(1, 2, 2), b = new SFVec3f(0, 3, 4)";
    checkNumbers("a.add(b), a.subtract(b), a.negate()", {1, 5, 6, 1, -1, -2, -1, -2, -2}, vectors);
    checkNumbers("a.multiply(2), a.divide(2), b.normalize()", {2, 4, 4, 0.5, 1, 1, 0, 0.6, 0.8},
                 vectors);
    checkNumbers("a.dot(b), a.length(), a.cross(b), a.y, b[2]", {14, 3, 2, -4, 3, 2, 4}, vectors);
    checkNumbers("new SFVec2f(3, 4).length(), new SFVec4d(1, 2, 3, 4).w, new SFVec3d()",
                 {5, 4, 0, 0, 0});
}

TEST_CASE("scripts have rotations and colours")
{
    const std::string turns =
        "var x = new SFVec3f(1, 0, 0), y = new SFVec3f(0, 1, 0), z = new SFVec3f(0, 0, 1),"
        "aboutY = new SFRotation(y, PI / 2), aboutX = new SFRotation(1, 0, 0, PI / 2)";
    checkNumbers("aboutY.multVec(x), aboutY.inverse().multVec(x)", {0, 0, -1, 0, 0, 1}, turns);
    checkNumbers("aboutY.multiply(aboutX).multVec(x)", {0, 1, 0}, turns);
    checkNumbers("new SFRotation(z, x).getAxis(), new SFRotation(x, x.negate()).multVec(x)",
                 {0, 1, 0, -1, 0, 0}, turns);
    checkNumbers("new SFRotation().slerp(new SFRotation(y, 1), 0.25)", {0, 1, 0, 0.25}, turns);

    checkNumbers("c, c.getHSV().join(' ')", {0, 0.25, 0.5, 210, 1, 0.5},
                 "var c = new SFColor(); c.setHSV(210, 1, 0.5)");
}

TEST_CASE("scripts have matrices that compose and split as a Transform does")
{
    const std::string matrix =
        "var m = new VrmlMatrix(), t = new SFVec3f(), r = new SFRotation(), s = new SFVec3f();"
        "m.setTransform(new SFVec3f(1, 2, 3), new SFRotation(0, 0, 1, PI / 2), new SFVec3f(2, 3, "
        "4));";
    checkNumbers("m.multVecMatrix(new SFVec3f(1, 1, 1)), m[3][1]", {-2, 4, 7, 2}, matrix);
    checkNumbers("m.inverse().multVecMatrix(new SFVec3f(-2, 4, 7))", {1, 1, 1}, matrix);
    checkNumbers("m.multRight(m).multVecMatrix(new SFVec3f())", {-5, 4, 15}, matrix);
    checkNumbers("t, r, s", {1, 2, 3, 0, 0, 1, std::acos(0), 2, 3, 4},
                 matrix + "m.getTransform(t, r, s)");
    checkNumbers("m.multVecMatrix(t)", {9, 2, 3}, matrix + "m[3][0] = 9");

    checkNumbers("n.multRight(m.inverse()).multVecMatrix(new SFVec3f(1, 2, 3))", {1, 2, 3},
                 matrix + "var o = new SFRotation(), n = new SFMatrix4f();"
                          "m.setTransform(t, new SFRotation(1, 2, 3, 3), new SFVec3f(2, 3, 4), new "
                          "SFRotation(3, 1, 2, 1));"
                          "m.getTransform(t, r, s, o); n.setTransform(t, r, s, o)");
    checkNumbers(
        "p.multVecMatrix(new SFVec2f(1, 0))", {5, 2},
        "var p = new SFMatrix3f(); p.setTransform(new SFVec2f(5, 0), PI / 2, new SFVec2f(2, 2))");
}

TEST_CASE("MF values grow when they are indexed, and hold copies")
{
    CHECK(evaluated("a.length, a", "var a = new MFFloat(1, 2); a[3] = 4") == "4 [1, 2, 0, 4]");
    CHECK(evaluated("a", "var v = new SFVec2f(1, 2), a = new MFVec2f(v); v.x = 9; a[1].y = 3") ==
          "[1 2, 0 3]");
    CHECK(evaluated("a", "var a = new MFString('a', 'b', 'c'); a.length = 2; a.push(1)") ==
          R"(["a", "b", "1"])");
    CHECK(evaluated("a instanceof MFInt32, a.pop(), a.indexOf(1)", "var a = new MFInt32(1.9, 2)") ==
          "true 2 0");
    CHECK(evaluated("i.width, i.array[1]", "var i = new SFImage(2, 1, 1, new MFInt32(5, 6))") ==
          "2 6");
}

TEST_CASE("a value of every field type goes through a script unchanged")
{
    for (int element = 0; element <= static_cast<int>(Element::Vec4f); ++element) {
        for (const bool isMultiple : {false, true}) {
            const FieldType type{static_cast<Element>(element), isMultiple};
            std::string one;
            for (std::size_t scalar = 1; scalar <= type.scalarsPerElement(); ++scalar) {
                one += std::to_string(scalar) + " ";
            }
            const std::map<Scalar, std::string> others{{Scalar::Bool, "TRUE "},
                                                       {Scalar::String, "\"\u00f6\" "},
                                                       {Scalar::Image, "2 1 3 0xff0000 7 "},
                                                       {Scalar::Node, "USE S "}};
            one = others.contains(type.scalar()) ? others.at(type.scalar()) : one;
            const std::string value =
                isMultiple ? std::string("[").append(one).append(one).append("]") : one;

            CAPTURE(type.name());
            TestScene scene("DEF S Script { eventIn " + type.name() + " take eventOut " +
                            type.name() +
                            " give url \"javascript: function take(value) { give = value; }\" }");
            scene.send({"S.take=" + value});
            CHECK((scene.value("S.give") == scene.scene().parseValue(value, type)));
            CHECK(scene.warnings().empty());
        }
    }
}

} // namespace scenesound::core::test
