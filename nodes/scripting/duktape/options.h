#pragma once

// How Duktape is built. Its duk_config.h includes this.

#include "nodes/scripting/duktape/hooks.h"

#define SCENESOUND_HOOKS(data) static_cast<scenesound::core::DuktapeHooks*>(data)

#define DUK_USE_CPP_EXCEPTIONS

// The check of the stack is made at each call and within regular expressions.
#define DUK_USE_INTERRUPT_COUNTER
#undef DUK_USE_EXEC_TIMEOUT_CHECK
#define DUK_USE_EXEC_TIMEOUT_CHECK(data) SCENESOUND_HOOKS(data)->isOverdue()
#undef DUK_USE_NATIVE_STACK_CHECK
#define DUK_USE_NATIVE_STACK_CHECK() SCENESOUND_HOOKS(thr->heap->heap_udata)->isOverdue()

// Nothing of the machine shows through: not its clock, its time zone or its language.
#define DUK_USE_DATE_GET_NOW(thread)                                                               \
    SCENESOUND_HOOKS((thread)->heap->heap_udata)->millisecondsSince1970()
#define DUK_USE_GET_MONOTONIC_TIME(thread) DUK_USE_DATE_GET_NOW(thread)
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET(time) scenesound::core::DuktapeHooks::utcOffset
#define DUK_USE_GET_RANDOM_DOUBLE(data) SCENESOUND_HOOKS(data)->random()
#undef DUK_USE_DATE_FMT_STRFTIME
#undef DUK_USE_DATE_PRS_STRPTIME

// A script that recurses without end fails before it has used up its memory.
#undef DUK_USE_CALLSTACK_LIMIT
#define DUK_USE_CALLSTACK_LIMIT 2000
#undef DUK_USE_NATIVE_CALL_RECLIMIT
#define DUK_USE_NATIVE_CALL_RECLIMIT 200
