// Takes the place of duktape/ in a build without it.

#include "nodes/scripting/script_engine.h"

namespace scenesound::core {

std::shared_ptr<ScriptEngine> createScriptEngine(Scene& /*scene*/,
                                                 const ScriptSettings& /*settings*/)
{
    throw ScriptError("this build runs no scripts (SCENESOUND_WITH_SCRIPTS)");
}

} // namespace scenesound::core
