if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/lockstep/CMakeLists.txt)
  add_subdirectory(lockstep)
endif()
