# Read by ctest. It asks the test program what it holds, so no test can be left out, and registers a
# test for each file: renderer/dsp_test.cpp becomes renderer/dsp.
#
# The words of a doctest suite are labels. The cases of a file that have some are a test of their own,
# such as api/changes:threaded:realtime.
#
#   threaded   runs several threads, and so is also run under ThreadSanitizer
#   realtime   can fail if the machine falls behind the wall clock, and so runs alone

function(scenesound_register_file program file suite)
    string(REPLACE " " ";" labels "${suite}")
    string(JOIN ":" name ${file} ${labels})

    if(NOT suite MATCHES "^(threaded|realtime|threaded realtime)?$")
        message(FATAL_ERROR "${file}_test.cpp has the suite '${suite}', which names no labels")
    elseif(suite)
        set(filter "--test-suite=${suite}")
    else()
        set(filter "--test-suite-exclude=?*")
    endif()

    add_test(${name} ${program} --source-file=*tests/${file}_test.cpp ${filter})
    set_tests_properties(${name} PROPERTIES
        LABELS "${labels}" TIMEOUT 900 FAIL_REGULAR_EXPRESSION "test cases: +0 \\|")

    if(suite MATCHES realtime)
        set_tests_properties(${name} PROPERTIES RUN_SERIAL ON)
    endif()
    if(file MATCHES "^viewer/")
        # Mesa keeps memory in drivers that are unloaded before a leak could be traced to them.
        set_tests_properties(${name} PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
    endif()
endfunction()

function(scenesound_register_tests program)
    execute_process(COMMAND ${program} --list-test-cases --reporters=xml
        OUTPUT_VARIABLE listing RESULT_VARIABLE status)
    string(REGEX MATCHALL "( testsuite=\"[^\"]*\")? filename=\"[^\"]*\"" groups "${listing}")
    if(NOT status EQUAL 0 OR NOT groups)
        message(FATAL_ERROR "${program} lists no tests (${status}). Build the target scenesound-tests first.")
    endif()

    list(REMOVE_DUPLICATES groups)
    foreach(group IN LISTS groups)
        if(NOT group MATCHES "^( testsuite=\"([^\"]*)\")? filename=\".*tests/(.+)_test\\.cpp\"$")
            message(FATAL_ERROR "A test's file must lie in tests/ and end in _test.cpp:${group}")
        endif()
        scenesound_register_file(${program} ${CMAKE_MATCH_3} "${CMAKE_MATCH_2}")
    endforeach()
endfunction()
