# A project of its own, since it needs clang and instruments the whole library. See ./run.
cmake_minimum_required(VERSION 3.21)
project(vksim_fuzz LANGUAGES C)

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
add_compile_options(-O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
# With a small window, short inputs reach the code that moves it.
add_compile_definitions(_GNU_SOURCE VK_INPUT_BLOCK=1024)
add_subdirectory(${root} vksim EXCLUDE_FROM_ALL)

foreach(target vcd csv saleae kingst archive board snapshot script)
  add_executable(fuzz_${target} ${target}.c fuzz.c)
  target_include_directories(fuzz_${target} PRIVATE ${root})
  target_compile_options(fuzz_${target} PRIVATE -Wall -Wextra -Wconversion -Werror)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=address,undefined,fuzzer)
  target_link_libraries(fuzz_${target} PRIVATE vksim_output vksim_waveform)
endforeach()
