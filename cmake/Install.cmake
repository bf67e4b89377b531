# What cmake --install puts in place, and the Debian package that cpack makes of it.

include(CMakePackageConfigHelpers)

install(TARGETS scenesound_shared scenesound_cxx scenesound_plugin EXPORT scenesound)
install(DIRECTORY include/ TYPE INCLUDE)

# The library's own dependencies are private, so the exported targets are the whole configuration.
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/scenesound)
install(EXPORT scenesound NAMESPACE scenesound:: FILE scenesoundConfig.cmake
    DESTINATION ${package_directory})
write_basic_package_version_file(scenesoundConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/scenesoundConfigVersion.cmake DESTINATION ${package_directory})

# Its paths start from its own, so it holds for any prefix that is chosen later.
file(RELATIVE_PATH PKG_CONFIG_TO_INCLUDES
    ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/scenesound.pc.in scenesound.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/scenesound.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES LICENSE TYPE DOC RENAME copyright)

if(SCENESOUND_BUILD_COMMAND)
    install(TARGETS scenesound)
    install(FILES README.md CONTRIBUTING.md TYPE DOC)
    install(DIRECTORY docs samples TYPE DOC PATTERN build EXCLUDE)
    install(DIRECTORY scenes DESTINATION ${CMAKE_INSTALL_DATADIR}/scenesound
        REGEX "/(synthesis|make_media.py|.gitignore)$" EXCLUDE)
endif()

if(SCENESOUND_BUILD_COMMAND AND SCENESOUND_WITH_VIEWER)
    set(desktop apps/viewer/desktop/scenesound)
    install(FILES ${desktop}.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
    install(FILES ${desktop}.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
    install(FILES ${desktop}.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

if(TARGET scenesound-manual)
    install(FILES ${PROJECT_BINARY_DIR}/apps/scenesound.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${PROJECT_BINARY_DIR}/apps/scenesound.bash RENAME scenesound
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The scenesound developers" CACHE STRING "The package's maintainer")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
Shows X3D and VRML97 worlds and plays their sound, or renders it to a file, with
travel delay and Doppler shift, on headphones or any array of loudspeakers.

This package has the command, and the library with its C and C++ headers.")

# dpkg-shlibdeps finds the libraries. It cannot know of what is loaded at run time.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(data_packages "")
foreach(part_and_package
        HRTF:libmysofa1 MIDI:timgm6mb-soundfont MAP:fonts-dejavu-core NETWORK:ca-certificates
        VIEWER:libgl1 VIEWER:fonts-liberation2)
    string(REPLACE ":" ";" part_and_package ${part_and_package})
    list(POP_FRONT part_and_package part package)
    if(SCENESOUND_WITH_${part})
        list(APPEND data_packages ${package})
    endif()
endforeach()
list(JOIN data_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

include(CPack)
