target_sources(scenesound_services PRIVATE
    call_receiver.cpp
    concealer.cpp
    conference.cpp
    conference_commands.cpp
    conference_room.cpp
    level_control.cpp
    mixer_forecast.cpp
    packet_playout.cpp
    return_path.cpp
    seating.cpp
    sip_address.cpp
    splices.cpp
    talker_sound.cpp
    transit_times.cpp
    voice_codec.cpp)
target_link_libraries(scenesound_services PRIVATE PkgConfig::FFMPEG)

if(SCENESOUND_WITH_SIP)
    set(sip_sources
        sip/call.cpp
        sip/call_media.cpp
        sip/negotiation.cpp
        sip/registration.cpp
        sip/sip_stack.cpp
        sip/switchboard.cpp
        sip/user_agent.cpp)
    target_sources(scenesound_services PRIVATE ${sip_sources})
    target_link_libraries(scenesound_services PRIVATE PkgConfig::LIBRE)

    # libre's headers declare types with such names as `list`, `hash` and `lock`.
    set_source_files_properties(${sip_sources} TARGET_DIRECTORY scenesound_services
        PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
else()
    target_sources(scenesound_services PRIVATE user_agent_absent.cpp)
endif()
