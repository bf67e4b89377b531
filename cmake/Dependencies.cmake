# cmake/setup.sh names the Debian package of each.

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibXml2 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ICU 60 REQUIRED COMPONENTS uc)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(tsl-ordered-map REQUIRED)

find_package(PkgConfig REQUIRED)
pkg_check_modules(FFMPEG REQUIRED IMPORTED_TARGET
    libavformat>=59.27 libavcodec libswresample libavutil)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy>=1.0)
pkg_check_modules(OPENAL REQUIRED IMPORTED_TARGET openal>=1.19)
pkg_check_modules(QHULL REQUIRED IMPORTED_TARGET qhull_r)

# Fails with the name of the option that makes the build do without a part.
function(scenesound_require_for option package)
    if(NOT ${ARGN})
        message(FATAL_ERROR "Install what Debian calls ${package}, or configure with -D${option}=OFF")
    endif()
endfunction()

if(SCENESOUND_WITH_NETWORK)
    pkg_check_modules(CURL IMPORTED_TARGET libcurl>=7.85)
    scenesound_require_for(SCENESOUND_WITH_NETWORK libcurl4-openssl-dev CURL_FOUND)
endif()

if(SCENESOUND_WITH_ACOUSTICS)
    find_package(embree 3 QUIET)
    scenesound_require_for(SCENESOUND_WITH_ACOUSTICS libembree-dev embree_FOUND)
endif()

if(SCENESOUND_WITH_MIDI)
    pkg_check_modules(FLUIDSYNTH IMPORTED_TARGET fluidsynth>=2.2)
    scenesound_require_for(SCENESOUND_WITH_MIDI libfluidsynth-dev FLUIDSYNTH_FOUND)
endif()

if(SCENESOUND_WITH_MAP)
    pkg_check_modules(CAIRO IMPORTED_TARGET cairo)
    scenesound_require_for(SCENESOUND_WITH_MAP libcairo2-dev CAIRO_FOUND)
endif()

if(SCENESOUND_WITH_HRTF)
    # libmysofa gives only the default set. Its reader knows just a part of SOFA's container.
    pkg_check_modules(NETCDF IMPORTED_TARGET netcdf)
    scenesound_require_for(SCENESOUND_WITH_HRTF libnetcdf-dev NETCDF_FOUND)
    find_file(SCENESOUND_DEFAULT_HRTF default.sofa
        PATHS ${NETCDF_INCLUDEDIR}/../share /usr/share /usr/local/share PATH_SUFFIXES libmysofa
        DOC "The SOFA file that binaural output uses unless it is given one")
    scenesound_require_for(SCENESOUND_WITH_HRTF libmysofa1 SCENESOUND_DEFAULT_HRTF)
endif()

if(SCENESOUND_WITH_JACK)
    pkg_check_modules(JACK IMPORTED_TARGET jack)
    scenesound_require_for(SCENESOUND_WITH_JACK libjack-jackd2-dev JACK_FOUND)
endif()

if(SCENESOUND_WITH_OSC)
    pkg_check_modules(LIBLO IMPORTED_TARGET liblo>=0.30)
    scenesound_require_for(SCENESOUND_WITH_OSC liblo-dev LIBLO_FOUND)
endif()

if(SCENESOUND_WITH_SIP AND SCENESOUND_BUILD_COMMAND)
    pkg_check_modules(LIBRE IMPORTED_TARGET libre>=1.1 libre<2)
    scenesound_require_for(SCENESOUND_WITH_SIP libre-dev LIBRE_FOUND)
endif()

if(SCENESOUND_WITH_CLUSTER AND SCENESOUND_BUILD_COMMAND)
    pkg_check_modules(GSTREAMER IMPORTED_TARGET
        gstreamer-1.0>=1.20 gstreamer-net-1.0 gstreamer-rtp-1.0)
    scenesound_require_for(SCENESOUND_WITH_CLUSTER libgstreamer-plugins-base1.0-dev GSTREAMER_FOUND)
endif()

if(SCENESOUND_WITH_VIEWER AND SCENESOUND_BUILD_COMMAND)
    pkg_check_modules(VIEWER IMPORTED_TARGET sdl2>=2.0.22 epoxy glu imgui cairo fontconfig libswscale)
    scenesound_require_for(SCENESOUND_WITH_VIEWER
        "libsdl2-dev, libepoxy-dev, libglu1-mesa-dev, libimgui-dev, libcairo2-dev, libfontconfig-dev and libswscale-dev"
        VIEWER_FOUND)
endif()

if(SCENESOUND_WITH_SCRIPTS)
    find_path(DUKTAPE_SOURCE_DIR duktape.c PATHS /usr/share /usr/local/share PATH_SUFFIXES duktape)
    scenesound_require_for(SCENESOUND_WITH_SCRIPTS duktape-dev DUKTAPE_SOURCE_DIR)
    include(cmake/Duktape.cmake)
endif()
