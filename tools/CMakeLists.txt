add_compile_options(${VKSIM_WARNINGS})

add_library(vksim_cli STATIC cli/options.c cli/outputs.c)
target_link_libraries(vksim_cli PUBLIC vksim_core)

file(GLOB commands CONFIGURE_DEPENDS commands/*.c)
add_executable(vksim_program vksim.c ${commands})
set_target_properties(vksim_program PROPERTIES OUTPUT_NAME vksim)
target_link_libraries(vksim_program PRIVATE vksim_cli)
install(TARGETS vksim_program)

add_library(vksim_viewing STATIC cli/viewing.c)
target_link_libraries(vksim_viewing PUBLIC vksim_cli vksim_window)

add_executable(vksim-view view.c)
target_link_libraries(vksim-view PRIVATE vksim_viewing)
install(TARGETS vksim-view)
