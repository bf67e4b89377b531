#pragma once

// What joins Dear ImGui to OpenGL and SDL2. The latter's header was renamed in version 1.89.3.

#include <backends/imgui_impl_opengl3.h>

#if __has_include(<backends/imgui_impl_sdl2.h>)
#include <backends/imgui_impl_sdl2.h>
#else
#include <backends/imgui_impl_sdl.h>
#endif
