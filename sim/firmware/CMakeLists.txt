# What all processors share. It needs no library.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(vksim_firmware STATIC ${sources})
target_link_libraries(vksim_firmware PUBLIC vksim_engine)

add_subdirectory(sketch/arduino)

pkg_check_modules(DEBUG_INFO IMPORTED_TARGET libdw libelf)
if(NOT DEBUG_INFO_FOUND)
  message(STATUS "Leaving out vksim-sketch and vksim-avr, which need libdw and libelf")
  return()
endif()
add_library(vksim_elf STATIC elf/debug_info.c)
target_link_libraries(vksim_elf PUBLIC vksim_base PkgConfig::DEBUG_INFO)

add_library(vksim_sketch STATIC sketch/build.c sketch/sketch.c)
target_link_libraries(vksim_sketch PUBLIC vksim_firmware vksim_elf ${CMAKE_DL_LIBS})

add_subdirectory(avr)
