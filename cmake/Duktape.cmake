# Builds Duktape from the source that its package installs. The packaged library will not do: it
# cannot interrupt a script, and its errors would jump over C++ destructors.

set(duktape_directory ${PROJECT_BINARY_DIR}/duktape)

# Fails if the text is not there, so that a patched Duktape cannot lose a guard unseen.
macro(scenesound_patch variable old new)
    string(FIND "${${variable}}" "${old}" position)
    if(position EQUAL -1)
        message(FATAL_ERROR "The source of Duktape in ${DUKTAPE_SOURCE_DIR} lacks '${old}'")
    endif()
    string(REPLACE "${old}" "${new}" ${variable} "${${variable}}")
endmacro()

# Leaves a file that has not changed alone, so that it is not compiled again.
function(scenesound_write_duktape name variable)
    file(WRITE ${duktape_directory}/${name}.new "${${variable}}")
    file(COPY_FILE ${duktape_directory}/${name}.new ${duktape_directory}/${name} ONLY_IF_DIFFERENT)
endfunction()

function(scenesound_prepare_duktape)
    file(READ ${DUKTAPE_SOURCE_DIR}/duktape.h header)
    string(REGEX MATCH "#define DUK_VERSION +([0-9]+)([0-9][0-9])[0-9][0-9]L" ignored "${header}")
    math(EXPR minor "1${CMAKE_MATCH_2} - 100")
    if(NOT "${CMAKE_MATCH_1}.${minor}" VERSION_EQUAL 2.7)
        scenesound_stop_for_dependency("Duktape ${CMAKE_MATCH_1}.${minor} is installed, but scenesound needs 2.7"
            "Name the folder with its duktape.c in DUKTAPE_SOURCE_DIR" SCRIPTS)
    endif()
    scenesound_write_duktape(duktape.h header)

    file(READ ${DUKTAPE_SOURCE_DIR}/duk_config.h config)
    scenesound_patch(config "/* __OVERRIDE_DEFINES__ */"
        "#include <nodes/scripting/duktape/options.h>")
    scenesound_write_duktape(duk_config.h config)

    # The time is looked at every few instructions and at each call. The built-in functions that
    # can loop for long without either, over an array's length or along a string, look at it too.
    file(READ ${DUKTAPE_SOURCE_DIR}/duktape.c source)
    scenesound_patch(source "DUK_HTHREAD_INTCTR_DEFAULT (256L * 1024L)" "DUK_HTHREAD_INTCTR_DEFAULT 128L")
    foreach(operation getprop putprop delprop hasprop)
        scenesound_patch(source "\n\trc = duk_hobject_${operation}(thr, tv_obj"
            "\n\trc = (duk_native_stack_check(thr), 0) + duk_hobject_${operation}(thr, tv_obj")
    endforeach()
    scenesound_patch(source "if (duk_memcmp((const void *) p, (const void *) q_start"
        "if (duk_native_stack_check(thr), duk_memcmp((const void *) p, (const void *) q_start")
    scenesound_write_duktape(duktape.cpp source)
endfunction()

scenesound_prepare_duktape()

add_library(scenesound_duktape STATIC ${duktape_directory}/duktape.cpp)
target_compile_features(scenesound_duktape PUBLIC cxx_std_20)
target_compile_options(scenesound_duktape PRIVATE -w -O2 -g0)
target_include_directories(scenesound_duktape SYSTEM PUBLIC ${duktape_directory})
target_include_directories(scenesound_duktape PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(scenesound_duktape PROPERTIES
    POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden
    UNITY_BUILD OFF
    EXPORT_COMPILE_COMMANDS OFF)
