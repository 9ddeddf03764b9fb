pkg_check_modules(FORMAT_LIBS REQUIRED IMPORTED_TARGET libzip inih jansson)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(vksim_waveform STATIC ${sources})
target_link_libraries(vksim_waveform PUBLIC vksim_engine PkgConfig::FORMAT_LIBS)
