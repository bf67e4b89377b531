#pragma once

#include "nodes/networking/loadable.h"
#include "nodes/scripting/script_engine.h"

namespace scenesound::core {

/// Gives the Scripts of a scene their one engine, which lives for as long as any of them.
class ScriptHost {
public:
    explicit ScriptHost(ScriptSettings settings) : settings_(settings) {}

    /// Throws a ScriptError.
    std::shared_ptr<ScriptEngine> engineFor(Scene& scene);

private:
    ScriptSettings settings_;
    std::weak_ptr<ScriptEngine> engine_;
};

/// X3D 29.4.1.
///
/// It takes an event at once, so that its answer is on its way before time-dependent nodes judge
/// their inputs. Only an event that comes while another script runs waits for `update`.
class Script : public Node, public Loadable {
public:
    Script(Scene& scene, const NodeType& type, ScriptHost& host);

    [[nodiscard]] bool isLoaded() const override { return isLoaded_; }

    /// Whether it runs at every step, whatever events it gets.
    [[nodiscard]] bool preparesEvents() const;

    /// Whether it can send events without any route: it runs, and holds nodes or may change routes.
    [[nodiscard]] bool mayActDirectly() const;

    /// The fields from this one on are the node's own.
    [[nodiscard]] FieldIndex firstOwnField() const;

    /// Takes what the code has assigned to one of its own fields.
    void publish(FieldIndex field, FieldValue value) { emitValue(field, std::move(value)); }

protected:
    void afterStart() override;
    void shutDown() override;
    void receive(FieldIndex field, FieldValue value) override;
    void update() override;

private:
    [[nodiscard]] bool mustWait() const { return engine_ && engine_->isBusy(); }
    [[nodiscard]] bool defines(ScriptHook hook) const;

    void loadIfNeeded();
    void handleQueue();
    void noticeRemoval();
    void call(ScriptHook hook);
    void guard(const std::function<void()>& action);
    void stop(const std::string& cause);

    ScriptHost& host_;
    const NodeType& standardType_;
    Field<Strings> url_;
    Field<bool> load_;
    Field<std::string> sourceCode_;

    std::shared_ptr<ScriptEngine> engine_;
    std::unique_ptr<ScriptProgram> program_;
    std::vector<std::pair<FieldIndex, FieldValue>> queue_;

    std::uint64_t loadedCascade_ = 0;
    std::uint64_t countedCascade_ = 0;
    std::size_t eventsInCascade_ = 0;
    std::uint64_t processedCascade_ = 0;
    std::optional<double> preparedTime_;
    std::uint64_t structureVersion_ = 0;

    bool hasStarted_ = false;
    bool needsLoading_ = true;
    bool isLoaded_ = false;
    bool hasNewEvents_ = false;
    bool hasComplained_ = false;
    bool isShown_ = false;
    bool isShutDown_ = false;
};

} // namespace scenesound::core
