#pragma once

namespace scenesound::core {

/// What Duktape asks of its host. cmake/Duktape.cmake builds these calls into it.
class DuktapeHooks {
public:
    /// In seconds. Duktape asks for it where it has no heap at hand.
    static inline thread_local int utcOffset = 0;

    virtual ~DuktapeHooks() = default;

    /// Once it has said yes, it must go on saying so until the call has ended.
    virtual bool isOverdue() = 0;

    virtual double millisecondsSince1970() = 0;

    /// From 0 up to, and not with, 1.
    virtual double random() = 0;
};

} // namespace scenesound::core
