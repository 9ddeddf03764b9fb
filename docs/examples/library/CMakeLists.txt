cmake_minimum_required(VERSION 3.21)
project(driver_test C)

# With -DVKSIM_GIT=URL, vksim is fetched and built here; otherwise it must be installed.
if(VKSIM_GIT)
  include(FetchContent)
  FetchContent_Declare(vksim GIT_REPOSITORY ${VKSIM_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(vksim)
else()
  find_package(vksim REQUIRED)
endif()

add_executable(test_driver test_driver.c driver.c)
target_link_libraries(test_driver PRIVATE vksim::vksim)

enable_testing()
add_test(NAME driver COMMAND test_driver)
