pkg_check_modules(VKSIM_LIBS REQUIRED IMPORTED_TARGET libzip zlib inih jansson cairo)

file(GLOB sources CONFIGURE_DEPENDS base/*.c wave/*.c)
add_library(vksim_core STATIC ${sources})
target_compile_options(vksim_core PRIVATE ${VKSIM_WARNINGS})
target_link_libraries(vksim_core PUBLIC vksim_models PkgConfig::VKSIM_LIBS Threads::Threads m)
