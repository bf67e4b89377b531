if(NOT SCENESOUND_WITH_VIEWER)
    add_library(scenesound_viewer STATIC view_absent.cpp)
    target_link_libraries(scenesound_viewer PUBLIC scenesound_renderer)
    return()
endif()

add_library(scenesound_viewer STATIC
    browser.cpp
    drawing/gl.cpp
    drawing/picture.cpp
    drawing/render_target.cpp
    drawing/shape_painter.cpp
    drawing/shape_shader.cpp
    drawing/sketch_painter.cpp
    drawing/sky_painter.cpp
    drawing/textures.cpp
    file_watch.cpp
    images/image.cpp
    images/movie.cpp
    images/picture_decoder.cpp
    input/body.cpp
    input/navigator.cpp
    input/pilot.cpp
    input/pointer.cpp
    links.cpp
    notices.cpp
    opening.cpp
    overlays/ellipsoid.cpp
    overlays/overlays.cpp
    overlays/paths.cpp
    overlays/sound_history.cpp
    panels/bars.cpp
    panels/commands.cpp
    panels/file_dialog.cpp
    panels/interface.cpp
    panels/labels.cpp
    panels/sounds_panel.cpp
    panels/spectra.cpp
    panels/widgets.cpp
    scene/camera.cpp
    scene/display_list.cpp
    scene/figure.cpp
    scene/glyphs.cpp
    scene/lettering.cpp
    scene/light.cpp
    scene/line_sets.cpp
    scene/look.cpp
    scene/navigation_rules.cpp
    scene/probes.cpp
    screenshot.cpp
    sound/meters.cpp
    sound/recorder.cpp
    sound/sound_desk.cpp
    viewer.cpp
    window/controls.cpp
    window/gui.cpp
    window/window.cpp)

target_link_libraries(scenesound_viewer
    PUBLIC scenesound_api PkgConfig::VIEWER
    PRIVATE ICU::uc PkgConfig::FFMPEG)

# GLU's header brings OpenGL's own, which libepoxy's cannot stand beside.
set_source_files_properties(scene/glyphs.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
