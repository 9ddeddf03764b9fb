# The Arduino layer is compiled with each sketch, so it is installed as source code.
file(GLOB_RECURSE layer CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.h *.cpp *.awk compile)
foreach(file IN LISTS layer)
  configure_file(${file} ${PROJECT_BINARY_DIR}/arduino/${file} COPYONLY)
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/arduino DESTINATION ${CMAKE_INSTALL_DATADIR}/vksim
        USE_SOURCE_PERMISSIONS)

# The layer is built here only so that the compiler and the linter check it.
include(CheckLanguage)
check_language(CXX)
if(BUILD_TESTING AND CMAKE_CXX_COMPILER)
  enable_language(CXX)
  list(FILTER layer INCLUDE REGEX "\\.cpp$")
  add_library(vksim_arduino OBJECT ${layer})
endif()
