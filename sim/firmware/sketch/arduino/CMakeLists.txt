# The layer is compiled with each sketch, so it ships as source.
file(GLOB_RECURSE layer CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.h *.cpp *.awk compile)
foreach(file IN LISTS layer)
  configure_file(${file} ${PROJECT_BINARY_DIR}/arduino/${file} COPYONLY)
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/arduino DESTINATION ${CMAKE_INSTALL_DATADIR}/vksim
        USE_SOURCE_PERMISSIONS)

# It is built here only for the type check and the linter.
include(CheckLanguage)
check_language(CXX)
if(BUILD_TESTING AND CMAKE_CXX_COMPILER)
  enable_language(CXX)
  list(FILTER layer INCLUDE REGEX "\\.cpp$")
  add_library(vksim_arduino OBJECT ${layer})
  target_compile_options(vksim_arduino PRIVATE ${VKSIM_WARNINGS})
endif()
