scenesound_add_library(scenesound_renderer
    dsp/farrow_resampler.cpp
    dsp/kernels.cpp
    dsp/limiter.cpp
    dsp/reference_kernels.cpp
    dsp/resampler.cpp
    dsp/sinc_resampler.cpp
    engine/engine.cpp
    engine/event_paths.cpp
    engine/node_catalog.cpp
    engine/outlook.cpp
    engine/scheduled_events.cpp
    engine/silence_reasons.cpp
    engine/silence_watch.cpp
    engine/sound_report.cpp
    engine/trigger_report.cpp
    engine/world.cpp
    flow/buffer_shaper.cpp
    flow/demultiplexer.cpp
    flow/inserted_stages.cpp
    flow/mix_sink.cpp
    flow/sound_delay.cpp
    flow/voice.cpp
    map/floor_plan.cpp
    map/level_grid.cpp
    map/loudness_map.cpp
    map/map_legend.cpp
    map/map_style.cpp
    map/svg_canvas.cpp
    media/cached_clip.cpp
    media/ffmpeg.cpp
    media/ffmpeg_decoder.cpp
    media/media_file.cpp
    media/media_library.cpp
    media/midi_file.cpp
    media/streamed_clip.cpp
    native/emitter.cpp
    native/hearing.cpp
    native/leg.cpp
    native/listener_track.cpp
    native/mixer.cpp
    native/native_renderer.cpp
    native/radiation.cpp
    native/trajectory.cpp
    native/travel_time.cpp
    output/atomic_file.cpp
    output/audio_file_writer.cpp
    output/live_output.cpp
    output/openal_device.cpp
    sound_tree/ellipsoids.cpp
    sound_tree/listener.cpp
    sound_tree/motion.cpp
    sound_tree/playback_log.cpp
    sound_tree/priority.cpp
    sound_tree/relevant_graph.cpp
    sound_tree/representative.cpp
    sound_tree/scene_sound_system.cpp
    sound_tree/sound_source.cpp
    sound_tree/sound_tree.cpp
    sound_tree/speaker_node.cpp
    spatial/panner.cpp)

# Highway includes this file in itself, once for each instruction set.
set_source_files_properties(dsp/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

target_link_libraries(scenesound_renderer
    PUBLIC scenesound_nodes scenesound_strategies Threads::Threads
    PRIVATE PkgConfig::FFMPEG PkgConfig::HIGHWAY PkgConfig::OPENAL)

if(SCENESOUND_WITH_MIDI)
    target_sources(scenesound_renderer PRIVATE media/synthesizer.cpp)
    target_link_libraries(scenesound_renderer PRIVATE PkgConfig::FLUIDSYNTH)
else()
    target_sources(scenesound_renderer PRIVATE media/synthesizer_absent.cpp)
endif()

if(SCENESOUND_WITH_MAP)
    target_sources(scenesound_renderer PRIVATE map/png_canvas.cpp)
    target_link_libraries(scenesound_renderer PRIVATE PkgConfig::CAIRO)
else()
    target_sources(scenesound_renderer PRIVATE map/png_canvas_absent.cpp)
endif()
