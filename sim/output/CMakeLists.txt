pkg_check_modules(OUTPUT_LIBS REQUIRED IMPORTED_TARGET jansson cairo)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(vksim_output STATIC ${sources})
target_link_libraries(vksim_output PUBLIC vksim_engine PkgConfig::OUTPUT_LIBS)
