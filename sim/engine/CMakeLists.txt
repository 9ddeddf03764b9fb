pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)

include(board/embed.cmake)
vksim_embed_boards(${CMAKE_CURRENT_BINARY_DIR}/builtin_boards.c)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(vksim_engine STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/builtin_boards.c)
target_link_libraries(vksim_engine PUBLIC vksim_models vksim_base PRIVATE PkgConfig::INIH)
