#include "nodes/scripting/script.h"

#include "nodes/scripting/script_code.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {
namespace {

/// Scripts that write to each other's inputs use no routes, so the standard breaks no loop of
/// theirs.
constexpr std::size_t mostQueuedInCascade = 10'000;

} // namespace

std::shared_ptr<ScriptEngine> ScriptHost::engineFor(Scene& scene)
{
    std::shared_ptr<ScriptEngine> engine = engine_.lock();
    if (!engine) {
        engine = createScriptEngine(scene, settings_);
        engine_ = engine;
    }
    return engine;
}

// The standard's fields are looked up in the standard's type, as the node's own may hide them.
Script::Script(Scene& scene, const NodeType& type, ScriptHost& host)
    : Node(scene, type), host_(host), standardType_(scene.factory().types().at(type.name())),
      url_{standardType_.find("url").value()}, load_{standardType_.find("load").value()},
      sourceCode_{standardType_.find("sourceCode").value()}
{
}

FieldIndex Script::firstOwnField() const
{
    return static_cast<FieldIndex>(standardType_.fields().size());
}

bool Script::preparesEvents() const
{
    return defines(ScriptHook::PrepareEvents);
}

bool Script::mayActDirectly() const
{
    const auto holdsNodes = [](const FieldDeclaration& field) { return field.type.holdsNodes(); };
    const auto ownFields = std::span(type().fields()).subspan(standardType_.fields().size());
    return program_ && (get(Field<bool>{standardType_.find("directOutput").value()}) ||
                        std::ranges::any_of(ownFields, holdsNodes));
}

bool Script::defines(ScriptHook hook) const
{
    return program_ && program_->defines(hook);
}

void Script::afterStart()
{
    hasStarted_ = true;
    try {
        engine_ = host_.engineFor(scene());
    } catch (const ScriptError& error) {
        stop(error.what());
        return;
    }

    if (!mustWait()) {
        loadIfNeeded();
    }
    events().requestUpdate(*this);
}

void Script::shutDown()
{
    if (!std::exchange(isShutDown_, true) && !mustWait()) {
        call(ScriptHook::Shutdown);
    }
}

void Script::receive(FieldIndex field, FieldValue value)
{
    if (field < firstOwnField()) {
        const bool changesCode = field == url_ || field == sourceCode_ ||
                                 (field == load_ && value != this->value(load_));
        Node::receive(field, std::move(value));
        if (changesCode) {
            needsLoading_ = true;
            events().setTicking(*this, true); // The new code may do the same, so not at once.
        }
        return;
    }

    if (type().field(field).access != Access::InputOnly) {
        emitValue(field, value);
    }
    events().requestUpdate(*this);

    if (hasStarted_ && !mustWait() && queue_.empty()) {
        loadIfNeeded();
        hasNewEvents_ = true;
        guard([&] { program_->receive(field, value); });
        return;
    }

    if (std::exchange(countedCascade_, events().cascade()) != events().cascade()) {
        eventsInCascade_ = 0;
    }
    if (++eventsInCascade_ <= mostQueuedInCascade) {
        queue_.emplace_back(field, std::move(value));
    }
}

void Script::update()
{
    if (!hasStarted_) {
        return;
    }
    loadIfNeeded();

    if (preparesEvents() && std::exchange(preparedTime_, events().now()) != events().now()) {
        call(ScriptHook::PrepareEvents);
    }
    handleQueue();

    if (std::exchange(hasNewEvents_, false) &&
        std::exchange(processedCascade_, events().cascade()) != events().cascade()) {
        call(ScriptHook::EventsProcessed);
    }
    noticeRemoval();
    events().setTicking(*this, needsLoading_ || preparesEvents() || defines(ScriptHook::Shutdown));
}

void Script::loadIfNeeded()
{
    if (!needsLoading_ || !engine_ || loadedCascade_ == events().cascade()) {
        return;
    }
    needsLoading_ = false;
    loadedCascade_ = events().cascade();
    shutDown();
    program_.reset();

    const auto code = get(load_) ? findScriptCode(*this, url_, sourceCode_) : std::nullopt;
    isLoaded_ = code.has_value();
    isShutDown_ = false;
    if (!code) {
        return;
    }

    try {
        program_ = engine_->createProgram(*this);
    } catch (const ScriptError& error) {
        stop(error.what());
    }
    guard([&] { program_->load(*code); });
    call(ScriptHook::Initialize);
}

void Script::handleQueue()
{
    if (program_ && countedCascade_ == events().cascade() &&
        eventsInCascade_ > mostQueuedInCascade) {
        stop("scripts have sent it more than " + std::to_string(mostQueuedInCascade) +
             " events at one time");
    }
    for (const auto& event : std::exchange(queue_, {})) {
        hasNewEvents_ = true;
        guard([&] { program_->receive(event.first, event.second); });
    }
}

/// A script that is taken out of the scene is told so, but it may be put back.
void Script::noticeRemoval()
{
    if (!defines(ScriptHook::Shutdown) ||
        (isShown_ && structureVersion_ == scene().structureVersion())) {
        return;
    }
    structureVersion_ = scene().structureVersion();

    const bool wasShown = std::exchange(isShown_, scene().shows(*this));
    if (isShown_) {
        isShutDown_ = false;
    } else if (wasShown) {
        shutDown();
    }
}

void Script::call(ScriptHook hook)
{
    if (defines(hook)) {
        guard([&] { program_->call(hook); });
    }
}

void Script::guard(const std::function<void()>& action)
{
    try {
        if (program_) {
            action();
        }
    } catch (const RunawayScript& error) {
        stop(error.what());
    } catch (const ScriptError& error) {
        if (!std::exchange(hasComplained_, true)) {
            const bool isOfSyntax = std::string_view(error.what()).starts_with("SyntaxError");
            warn(label() + " fails: " + error.what() +
                 (isOfSyntax ? "; the language is ECMAScript 5" : ""));
        }
    }
}

void Script::stop(const std::string& cause)
{
    warn(label() + " is stopped: " + cause);
    needsLoading_ = false;
    program_.reset();
}

} // namespace scenesound::core
