#pragma once

#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>

#include <memory>

namespace scenesound::core {

using OwnedAlDevice = std::unique_ptr<ALCdevice, ALCboolean (*)(ALCdevice*)>;
using OwnedAlContext = std::unique_ptr<ALCcontext, void (*)(ALCcontext*)>;

/// Makes a context current for this thread alone, so that a host's own OpenAL is left be.
class CurrentContext {
public:
    explicit CurrentContext(ALCcontext* context) { alcSetThreadContext(context); }
    CurrentContext(const CurrentContext&) = delete;
    CurrentContext& operator=(const CurrentContext&) = delete;
    ~CurrentContext() { alcSetThreadContext(former_); }

private:
    ALCcontext* former_ = alcGetThreadContext();
};

} // namespace scenesound::core
