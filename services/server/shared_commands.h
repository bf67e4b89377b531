#pragma once

#include "services/server/remote_arguments.h"
#include "services/server/remote_client.h"

namespace scenesound::core {

/// A command that OSC and Bergen spell alike. If it throws an Error, it has changed nothing.
template <typename Subject>
struct SharedCommand {
    const char* verb;
    void (*follow)(Subject& subject, RemoteArguments arguments);
};

std::span<const SharedCommand<RemoteSource>> sourceCommands();
std::span<const SharedCommand<RemoteClient>> listenerCommands();

/// Reads the only argument.
double readRemoteGain(RemoteArguments arguments);

} // namespace scenesound::core
