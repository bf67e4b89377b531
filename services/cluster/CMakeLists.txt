target_sources(scenesound_services PRIVATE
    card_clock.cpp
    clock_offset.cpp
    lower_envelope.cpp
    machine_time.cpp
    performance_player.cpp
    playout.cpp
    receiver.cpp
    receiver_link.cpp
    share_queue.cpp
    stream_sender.cpp
    stream_target.cpp
    terms.cpp)

if(SCENESOUND_WITH_CLUSTER)
    target_sources(scenesound_services PRIVATE gstreamer.cpp network_clock.cpp packets.cpp)
    target_link_libraries(scenesound_services PRIVATE PkgConfig::GSTREAMER)
else()
    target_sources(scenesound_services PRIVATE gstreamer_absent.cpp)
endif()
