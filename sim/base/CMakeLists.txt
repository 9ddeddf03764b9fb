pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(vksim_base STATIC ${sources})
target_link_libraries(vksim_base PUBLIC m Threads::Threads PRIVATE PkgConfig::ZLIB)
