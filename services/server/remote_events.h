#pragma once

#include "scenegraph/scene.h"
#include "services/server/remote_arguments.h"

namespace scenesound::core {

// What a client may do to the scene. Each throws an Error.

/// The arguments are "NODE.field" and the value: numbers, strings, or text in VRML's syntax. Nodes
/// and what may become a url are refused, as they would reach files outside the media root.
void sendRemoteEvent(Scene& scene, RemoteArguments arguments);

/// The argument names a TouchSensor, which is pressed and let go.
void touchRemotely(Scene& scene, RemoteArguments arguments);

/// Returns whether the scene has a Viewpoint of that name.
bool bindViewpointNamed(Scene& scene, std::string_view name);

} // namespace scenesound::core
