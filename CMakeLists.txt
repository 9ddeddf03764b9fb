cmake_minimum_required(VERSION 3.21)
project(vksim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Simulator of the VK16xx and TM16xx LED drivers")

include(GNUInstallDirs)
option(VKSIM_PROGRAMS "Build the programs as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(VKSIM_WERROR "Make warnings errors" OFF)
option(VKSIM_SANITIZE "Build with ASan and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL)
  include(CTest)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS ON)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE VKSIM_VERSION="${PROJECT_VERSION}")
if(VKSIM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer -g)
  add_link_options(${sanitizers})
endif()

# The type check, for everything but tests and generated code.
set(VKSIM_WARNINGS -Wall -Wextra -Wconversion $<$<BOOL:${VKSIM_WERROR}>:-Werror>)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(models)
add_subdirectory(sim)
if(VKSIM_PROGRAMS)
  add_subdirectory(tools)
  add_subdirectory(bench)
endif()
