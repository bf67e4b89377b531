scenesound_add_library(scenesound_renderer
    acoustics/acoustics.cpp
    acoustics/bodies.cpp
    acoustics/enclosure.cpp
    acoustics/fan.cpp
    acoustics/far_room.cpp
    acoustics/guise.cpp
    acoustics/image_sources.cpp
    acoustics/material.cpp
    acoustics/mirrors.cpp
    acoustics/named_materials.cpp
    acoustics/obstacles.cpp
    acoustics/occlusion.cpp
    acoustics/route_search.cpp
    acoustics/shadows.cpp
    acoustics/shape_tree.cpp
    acoustics/side_path.cpp
    acoustics/sight.cpp
    acoustics/survey.cpp
    acoustics/taut_string.cpp
    acoustics/traced_source.cpp
    acoustics/viewer_company.cpp
    back_end/back_end.cpp
    back_end/mixer.cpp
    baking/baker.cpp
    baking/grains.cpp
    baking/head_spectra.cpp
    baking/loop_seam.cpp
    baking/orientation_mix.cpp
    baking/sss_writer.cpp
    baking/stem_recorder.cpp
    dsp/air_filters.cpp
    dsp/band_filter.cpp
    dsp/band_splitter.cpp
    dsp/bus.cpp
    dsp/channel_mixing.cpp
    dsp/compressor.cpp
    dsp/crew.cpp
    dsp/curve_shaper.cpp
    dsp/delay_line.cpp
    dsp/farrow_resampler.cpp
    dsp/fft.cpp
    dsp/filter_matrix.cpp
    dsp/kernels.cpp
    dsp/limiter.cpp
    dsp/linear_algebra.cpp
    dsp/minimum_phase_spectrum.cpp
    dsp/partitioned_convolver.cpp
    dsp/predelay.cpp
    dsp/reference_kernels.cpp
    dsp/resampler.cpp
    dsp/reverberator.cpp
    dsp/sinc_resampler.cpp
    dsp/spectrum_analyser.cpp
    dsp/state_variable_filter.cpp
    dsp/tiled_fft.cpp
    dsp/wave_table.cpp
    engine/animation_pruner.cpp
    engine/end_finder.cpp
    engine/engine.cpp
    engine/engine_settings.cpp
    engine/event_paths.cpp
    engine/event_values.cpp
    engine/graph_drawing.cpp
    engine/node_catalog.cpp
    engine/obstruction.cpp
    engine/outlook.cpp
    engine/scheduled_events.cpp
    engine/silence_reasons.cpp
    engine/silence_watch.cpp
    engine/sound_report.cpp
    engine/source_list.cpp
    engine/trigger_report.cpp
    engine/world.cpp
    extensions/foreign_renderer.cpp
    extensions/foreign_strategy.cpp
    extensions/plugin_loader.cpp
    extensions/public_space.cpp
    extensions/tree_view.cpp
    flow/acoustic_paths.cpp
    flow/air_path.cpp
    flow/buffer_shaper.cpp
    flow/delay_track.cpp
    flow/demultiplexer.cpp
    flow/ears.cpp
    flow/echo_line.cpp
    flow/inserted_stages.cpp
    flow/mix_sink.cpp
    flow/placement.cpp
    flow/sound_delay.cpp
    flow/stage_chain.cpp
    flow/voice.cpp
    graph/computed_clip.cpp
    graph/effect_stages.cpp
    graph/filter_stage.cpp
    graph/graph_planner.cpp
    graph/graph_player.cpp
    graph/graph_stage.cpp
    graph/order_book.cpp
    graph/oscillator_stage.cpp
    graph/outlet_runs.cpp
    graph/patch.cpp
    graph/pickup_stage.cpp
    graph/source_cues.cpp
    graph/source_stage.cpp
    graph/unit.cpp
    graph/unit_maker.cpp
    headphones/bed_filters.cpp
    headphones/measured_head.cpp
    headphones/minimum_phase.cpp
    headphones/spherical_head.cpp
    headphones/spherical_spline.cpp
    hosting/free_sound.cpp
    hosting/free_sound_group.cpp
    hosting/glide.cpp
    hosting/hosted_engine.cpp
    hosting/pace.cpp
    impulse/chart.cpp
    impulse/decay_curve.cpp
    impulse/impulse_response.cpp
    impulse/octave_filter.cpp
    impulse/response_plot.cpp
    impulse/room_measures.cpp
    impulse/sound_choice.cpp
    impulse/still_scene.cpp
    layout/alignment.cpp
    layout/layout_choice.cpp
    layout/layout_file.cpp
    layout/output_layout.cpp
    layout/speaker_array.cpp
    map/cell_block.cpp
    map/floor_plan.cpp
    map/level_grid.cpp
    map/loudness_map.cpp
    map/map_legend.cpp
    map/map_style.cpp
    map/shadow_field.cpp
    map/svg_canvas.cpp
    media/cached_clip.cpp
    media/ffmpeg.cpp
    media/ffmpeg_decoder.cpp
    media/ffmpeg_decoding.cpp
    media/generated_clips.cpp
    media/host_stream.cpp
    media/live_clip.cpp
    media/live_inputs.cpp
    media/media_file.cpp
    media/media_library.cpp
    media/microphone.cpp
    media/midi_file.cpp
    media/mix_clock.cpp
    media/pushed_clip.cpp
    media/repeated_clip.cpp
    media/streamed_clip.cpp
    native/ear_ranking.cpp
    native/mix_lane.cpp
    native/native_mixer.cpp
    native/reverberation.cpp
    network/peer_address.cpp
    network/socket.cpp
    openal/buffer_queue.cpp
    openal/level_table.cpp
    openal/loopback.cpp
    openal/openal_mixer.cpp
    openal/openal_renderer.cpp
    openal/streamed_voice.cpp
    openal/streaming_source.cpp
    output/atomic_file.cpp
    output/audio_file_writer.cpp
    output/device_feeder.cpp
    output/devices.cpp
    output/file_format.cpp
    output/live_output.cpp
    output/mix_ahead.cpp
    output/openal_device.cpp
    output/played_sound.cpp
    output/reopening_device.cpp
    output/silent_device.cpp
    output/sound_tap.cpp
    output/speaker_check.cpp
    planning/acoustic_planner.cpp
    planning/emitter.cpp
    planning/hearing.cpp
    planning/lanes.cpp
    planning/leg.cpp
    planning/listener_track.cpp
    planning/path_follower.cpp
    planning/radiation.cpp
    planning/trajectory.cpp
    planning/travel_time.cpp
    planning/voice_planner.cpp
    sound_tree/audio_graph.cpp
    sound_tree/ellipsoids.cpp
    sound_tree/graph_channels.cpp
    sound_tree/graph_node.cpp
    sound_tree/graph_order.cpp
    sound_tree/graph_wiring.cpp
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
    soundtrack/binaural_reader.cpp
    soundtrack/chunk_ring.cpp
    soundtrack/field_reader.cpp
    soundtrack/orientations.cpp
    soundtrack/playlist.cpp
    soundtrack/soundtrack.cpp
    soundtrack/soundtrack_player.cpp
    soundtrack/sss_format.cpp
    soundtrack/stored_file.cpp
    soundtrack/track_reader.cpp
    spatial/ambisonic_decoders.cpp
    spatial/bearing.cpp
    spatial/field_decoder.cpp
    spatial/field_rotator.cpp
    spatial/harmonics.cpp
    spatial/panner.cpp
    spatial/ring_panner.cpp
    spatial/spatializer.cpp
    spatial/sphere_mesh.cpp
    spatial/vbap_panner.cpp
    streams/drift_resampler.cpp
    streams/jitter_buffer.cpp
    streams/live_stream.cpp
    streams/stream_address.cpp
    streams/stream_connection.cpp
    streams/stream_decoder.cpp
    tracking/axis_map.cpp
    tracking/head_follower.cpp
    tracking/head_pose.cpp
    tracking/head_tracker.cpp
    tracking/pose_recording.cpp
    tracking/tracker_address.cpp
    tracking/tracker_datagrams.cpp
    tracking/tracker_listeners.cpp
    tracking/vrpn_reader.cpp)

# Highway includes this file in itself, once for each instruction set.
set_source_files_properties(dsp/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

target_link_libraries(scenesound_renderer
    PUBLIC scenesound_nodes scenesound_strategies Threads::Threads
    PRIVATE nlohmann_json::nlohmann_json PkgConfig::FFMPEG PkgConfig::HIGHWAY PkgConfig::OPENAL
        PkgConfig::QHULL ${CMAKE_DL_LIBS})

if(SCENESOUND_WITH_ACOUSTICS)
    target_sources(scenesound_renderer PRIVATE acoustics/embree_caster.cpp)
    target_link_libraries(scenesound_renderer PRIVATE embree)
    target_compile_definitions(scenesound_renderer PRIVATE SCENESOUND_EMBREE_MAJOR=${embree_VERSION_MAJOR})
else()
    target_sources(scenesound_renderer PRIVATE acoustics/embree_caster_absent.cpp)
endif()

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

if(SCENESOUND_WITH_HRTF)
    target_sources(scenesound_renderer PRIVATE headphones/netcdf_file.cpp headphones/sofa_file.cpp)
    target_link_libraries(scenesound_renderer PRIVATE PkgConfig::NETCDF)
    target_compile_definitions(scenesound_renderer PRIVATE
        SCENESOUND_DEFAULT_HRTF="${SCENESOUND_DEFAULT_HRTF}")
else()
    target_sources(scenesound_renderer PRIVATE headphones/sofa_file_absent.cpp)
endif()

if(SCENESOUND_WITH_JACK)
    target_sources(scenesound_renderer PRIVATE output/jack_client.cpp output/jack_device.cpp)
    target_link_libraries(scenesound_renderer PRIVATE PkgConfig::JACK)
else()
    target_sources(scenesound_renderer PRIVATE output/jack_device_absent.cpp)
endif()

if(SCENESOUND_WITH_OSC)
    target_sources(scenesound_renderer PRIVATE network/osc.cpp)
    target_link_libraries(scenesound_renderer PRIVATE PkgConfig::LIBLO)
else()
    target_sources(scenesound_renderer PRIVATE network/osc_absent.cpp)
endif()
