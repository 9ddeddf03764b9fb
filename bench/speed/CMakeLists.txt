if(NOT BUILD_TESTING)
  set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
endif()
add_compile_options(${VKSIM_WARNINGS})

add_executable(bench-inputs inputs.c)
target_link_libraries(bench-inputs PRIVATE vksim_waveform)

if(SDL2_FOUND)
  add_executable(bench-window window.c)
  target_link_libraries(bench-window PRIVATE vksim_window)
endif()
