# Files are compiled in batches, which share the cost of Eigen and the standard library.
#
# CMake would cut a target's list at every so many files, so that one new file changed all later
# batches and the compiler's cache lost them. These batches follow the folders instead: small folders
# share one, and a large folder is cut into equal parts. Each is named after its first file.

# Gives the folders of a target's files that may go into a batch, and for each sets files_in_<folder>.
function(scenesound_sort_into_folders target result)
    get_target_property(sources ${target} SOURCES)
    get_target_property(base ${target} SOURCE_DIR)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    list(SORT sources)

    set(folders "")
    foreach(source IN LISTS sources)
        cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${base})
        get_source_file_property(stands_alone ${source} TARGET_DIRECTORY ${target} SKIP_UNITY_BUILD_INCLUSION)
        if(NOT stands_alone)
            cmake_path(GET source PARENT_PATH folder)
            string(MAKE_C_IDENTIFIER ${folder} folder)
            list(APPEND folders ${folder})
            list(APPEND files_in_${folder} ${source})
            set(files_in_${folder} ${files_in_${folder}} PARENT_SCOPE)
        endif()
    endforeach()

    list(REMOVE_DUPLICATES folders)
    list(SORT folders)
    set(${result} ${folders} PARENT_SCOPE)
endfunction()

function(scenesound_form_batches_of target)
    scenesound_sort_into_folders(${target} folders)

    set(room 0) # For how many more files, in the batch that is being filled.
    foreach(folder IN LISTS folders)
        list(LENGTH files_in_${folder} count)
        math(EXPR parts "(${count} - 1) / ${SCENESOUND_UNITY_BATCH} + 1")
        math(EXPR part_size "(${count} - 1) / ${parts} + 1")
        math(EXPR last "${count} - 1")

        foreach(first RANGE 0 ${last} ${part_size})
            list(SUBLIST files_in_${folder} ${first} ${part_size} part)
            list(LENGTH part size)
            if(size GREATER room)
                list(GET part 0 leader)
                string(REGEX REPLACE "^.*/([^/]+)/([^/]+)\\.cpp$" "\\1_\\2" batch ${leader})
                set(room ${SCENESOUND_UNITY_BATCH})
            endif()
            math(EXPR room "${room} - ${size}")
            set_source_files_properties(${part} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${batch})
        endforeach()
    endforeach()

    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# For all that scenesound_configure has been given. To be called once they have all their files.
function(scenesound_form_batches)
    get_property(targets GLOBAL PROPERTY SCENESOUND_TARGETS)
    if(SCENESOUND_UNITY_BATCH GREATER 1)
        foreach(target IN LISTS targets)
            scenesound_form_batches_of(${target})
        endforeach()
    endif()
endfunction()
