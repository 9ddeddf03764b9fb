# One target for each folder. Each may include only what it links; tests/cli/layers.sh checks that.
add_compile_options(${VKSIM_WARNINGS})
foreach(folder base engine waveform output api)
  add_subdirectory(${folder})
endforeach()
if(VKSIM_PROGRAMS)
  add_subdirectory(firmware)
  add_subdirectory(window)
endif()
