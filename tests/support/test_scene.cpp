#include "tests/support/test_scene.h"

#include "renderer/engine/node_catalog.h"
#include "scenegraph/parsers/lexer.h"

#include "scenegraph/text.h"

#include <utility>

namespace scenesound::core::test {
namespace {

class MediaOfKnownLength : public Media {
public:
    explicit MediaOfKnownLength(double seconds) : seconds_(seconds) {}

    [[nodiscard]] double duration() const override { return seconds_; }

private:
    double seconds_;
};

std::string spell(const FieldValue& value)
{
    if (const auto* truth = std::get_if<bool>(&value)) {
        return *truth ? "TRUE" : "FALSE";
    }
    if (const auto* integer = std::get_if<std::int32_t>(&value)) {
        return std::to_string(*integer);
    }
    return toText(std::get<double>(value));
}

} // namespace

TestScene::Recorder::Recorder(Node& node, FieldIndex field) : field_(field)
{
    listenTo(node);
}

void TestScene::Recorder::fieldChanged(Node& node, FieldIndex field)
{
    if (field == field_) {
        appendToList(
            events, toText(node.scene().events().now() - loadTime) + ":" + spell(node.value(field)),
            " ");
    }
}

TestScene::TestScene(std::string text, Limits limits, const std::filesystem::path& directory)
    : scene_(diagnostics_, nodes_, resolver_, limits)
{
    diagnostics_.setPrinter(
        [this](const Message& line) { appendToList(printed_, line.text, "|"); });
    if (!text.starts_with('#') && !text.starts_with('<') && !text.starts_with('{')) {
        text.insert(0, "#VRML V2.0 utf8\n");
    }
    scene_.load(scene_.documents().parse(std::move(text), (directory / "scene").string()));
}

void TestScene::advanceTo(double elapsed)
{
    if (!std::exchange(hasStarted_, true)) {
        scene_.events().start(loadTime);
    }
    if (loadTime + elapsed > scene_.events().now()) {
        scene_.events().advanceTo(loadTime + elapsed);
    }
}

void TestScene::send(const std::vector<std::string>& events)
{
    advanceTo(0);

    std::vector<Event> batch;
    for (const std::string_view event : events) {
        const Port target = port(event.substr(0, event.find('=')));
        const FieldType type = target.node->type().field(target.field).type;
        batch.push_back({target, scene_.parseValue(event.substr(event.find('=') + 1), type)});
    }
    scene_.events().send(std::move(batch));
}

const std::string& TestScene::record(std::string_view path)
{
    const Port source = port(path);
    return recorders_.emplace_back(*source.node, source.field).events;
}

Node& TestScene::node(std::string_view name) const
{
    return NodeCatalog::ofNamed(scene_).find(name);
}

const FieldValue& TestScene::value(std::string_view path) const
{
    const Port found = port(path);
    return found.node->value(found.field);
}

std::shared_ptr<Media> TestScene::load(std::string_view url, std::string_view /*referrer*/,
                                       MediaKind /*kind*/)
{
    const auto seconds = Lexer(url, {}).acceptNumber();
    if (!seconds) {
        throw Error("file not found");
    }
    return std::make_shared<MediaOfKnownLength>(*seconds);
}

std::shared_ptr<Media> TestScene::hold(std::span<const float> samples, std::size_t channels,
                                       double rate)
{
    return std::make_shared<MediaOfKnownLength>(static_cast<double>(samples.size()) /
                                                static_cast<double>(channels) / rate);
}

std::shared_ptr<Media> TestScene::repeat(std::shared_ptr<Media> media, const Repeat& repeat)
{
    return std::make_shared<MediaOfKnownLength>(media->duration() +
                                                (repeat.passes - 1) * (repeat.end - repeat.start));
}

std::shared_ptr<Media> TestScene::openStream(std::string_view identifier)
{
    return load(identifier, {}, MediaKind::Audio);
}

std::shared_ptr<Media> TestScene::openMicrophone(std::string_view name)
{
    return load(name, {}, MediaKind::Audio);
}

Port TestScene::port(std::string_view path) const
{
    Node& owner = node(path.substr(0, path.rfind('.')));
    return {&owner, owner.type().find(path.substr(path.rfind('.') + 1)).value()};
}

} // namespace scenesound::core::test
