add_library(vksim_library SHARED drive.c files.c handle.c look.c pictures.c)
add_library(vksim::vksim ALIAS vksim_library)
target_link_libraries(vksim_library PRIVATE vksim_output vksim_waveform)
target_include_directories(vksim_library INTERFACE
                           $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(vksim_library PROPERTIES OUTPUT_NAME vksim EXPORT_NAME vksim
                      VERSION ${PROJECT_VERSION} SOVERSION 0
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# A project that builds vksim as a part of itself sees this header and no other.
configure_file(vksim/vksim.h ${PROJECT_BINARY_DIR}/include/vksim/vksim.h COPYONLY)

if(NOT PROJECT_IS_TOP_LEVEL)
  include(vksim-tests.cmake)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/vksim)
install(TARGETS vksim_library EXPORT vksim)
install(FILES vksim/vksim.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vksim)
install(EXPORT vksim NAMESPACE vksim:: FILE vksim-targets.cmake DESTINATION ${package})
file(RELATIVE_PATH programs ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/vksim ${CMAKE_INSTALL_FULL_BINDIR})
file(CONFIGURE OUTPUT vksim-config.cmake @ONLY CONTENT [[
include("${CMAKE_CURRENT_LIST_DIR}/vksim-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/vksim-tests.cmake")
find_program(VKSIM_PROGRAM vksim HINTS "${CMAKE_CURRENT_LIST_DIR}/@programs@")
]])
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vksim-config.cmake vksim-tests.cmake DESTINATION ${package})
write_basic_package_version_file(vksim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vksim-config-version.cmake DESTINATION ${package})

# Paths are relative to the file, so that it holds under any prefix.
file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(CONFIGURE OUTPUT vksim.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${pcfiledir}/@headers@

Name: vksim
Description: @PROJECT_DESCRIPTION@
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
Libs: -L${libdir} -lvksim
]])
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vksim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
