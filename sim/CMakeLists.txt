pkg_check_modules(VKSIM_LIBS REQUIRED IMPORTED_TARGET libzip zlib inih jansson cairo)

include(engine/board/embed.cmake)
vksim_embed_boards(${CMAKE_CURRENT_BINARY_DIR}/builtin_boards.c)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS base/*.c engine/*.c waveform/*.c output/*.c)
add_library(vksim_core STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/builtin_boards.c)
target_compile_options(vksim_core PRIVATE ${VKSIM_WARNINGS})
target_link_libraries(vksim_core PUBLIC vksim_models PkgConfig::VKSIM_LIBS Threads::Threads m)

add_subdirectory(api)
if(VKSIM_PROGRAMS)
  add_subdirectory(window)
  add_subdirectory(firmware)
  add_subdirectory(firmware/sketch/arduino)
  add_subdirectory(firmware/avr)
endif()
