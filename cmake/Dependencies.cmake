# The libraries of the product. A new one's Debian package also goes into cmake/setup.sh.

include(cmake/Require.cmake)

# CMake's own modules for these name a wrong version.
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibXml2 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ICU 60 REQUIRED COMPONENTS uc)

scenesound_require_package(Eigen3 VERSIONS 5 3.4 DEBIAN libeigen3-dev)
scenesound_require_package(nlohmann_json VERSIONS 3.9 DEBIAN nlohmann-json3-dev)
scenesound_require_package(tsl-ordered-map DEBIAN libtsl-ordered-map-dev)

scenesound_require_modules(FFMPEG libavformat>=59.27 libavcodec libswresample libavutil
    DEBIAN libavformat-dev libavcodec-dev libswresample-dev libavutil-dev)
scenesound_require_modules(HIGHWAY libhwy>=1.0 DEBIAN libhwy-dev)
scenesound_require_modules(OPENAL openal>=1.19 DEBIAN libopenal-dev)
scenesound_require_modules(QHULL qhull_r DEBIAN libqhull-dev)

if(SCENESOUND_WITH_NETWORK)
    scenesound_require_modules(CURL libcurl>=7.85 DEBIAN libcurl4-openssl-dev PART NETWORK)
endif()

if(SCENESOUND_WITH_ACOUSTICS)
    scenesound_require_package(embree VERSIONS 4 3 DEBIAN libembree-dev PART ACOUSTICS)
endif()

if(SCENESOUND_WITH_MIDI)
    scenesound_require_modules(FLUIDSYNTH fluidsynth>=2.2 DEBIAN libfluidsynth-dev PART MIDI)
endif()

if(SCENESOUND_WITH_MAP)
    scenesound_require_modules(CAIRO cairo DEBIAN libcairo2-dev PART MAP)
endif()

if(SCENESOUND_WITH_HRTF)
    # libmysofa gives only the default set. Its reader knows just a part of SOFA's container.
    scenesound_require_modules(NETCDF netcdf DEBIAN libnetcdf-dev PART HRTF)
    find_file(SCENESOUND_DEFAULT_HRTF default.sofa
        PATHS ${NETCDF_INCLUDEDIR}/../share /usr/share /usr/local/share PATH_SUFFIXES libmysofa
        DOC "The SOFA file that binaural output uses unless it is given one")
    if(NOT SCENESOUND_DEFAULT_HRTF)
        scenesound_stop_for_missing("libmysofa's default.sofa" libmysofa1 HRTF)
    endif()
endif()

if(SCENESOUND_WITH_JACK)
    scenesound_require_modules(JACK jack DEBIAN libjack-jackd2-dev PART JACK)
endif()

if(SCENESOUND_WITH_OSC)
    scenesound_require_modules(LIBLO liblo>=0.30 DEBIAN liblo-dev PART OSC)
endif()

if(SCENESOUND_WITH_SCRIPTS)
    find_path(DUKTAPE_SOURCE_DIR duktape.c PATHS /usr/share /usr/local/share PATH_SUFFIXES duktape)
    if(NOT DUKTAPE_SOURCE_DIR)
        scenesound_stop_for_missing("The source of Duktape" duktape-dev SCRIPTS)
    endif()
    include(cmake/Duktape.cmake)
endif()

if(NOT SCENESOUND_BUILD_COMMAND)
    return()
endif()

scenesound_require_package(CLI11 VERSIONS 2 DEBIAN libcli11-dev)

if(SCENESOUND_WITH_SIP)
    scenesound_require_modules(LIBRE libre>=1.1 libre<3 DEBIAN libre-dev PART SIP)
endif()

if(SCENESOUND_WITH_CLUSTER)
    scenesound_require_modules(GSTREAMER gstreamer-1.0>=1.20 gstreamer-net-1.0 gstreamer-rtp-1.0
        DEBIAN libgstreamer-plugins-base1.0-dev PART CLUSTER)
endif()

if(SCENESOUND_WITH_VIEWER)
    scenesound_require_modules(VIEWER sdl2>=2.0.22 epoxy glu imgui cairo fontconfig libswscale
        DEBIAN libsdl2-dev libepoxy-dev libglu1-mesa-dev libimgui-dev libcairo2-dev libfontconfig-dev
            libswscale-dev
        PART VIEWER)
endif()
