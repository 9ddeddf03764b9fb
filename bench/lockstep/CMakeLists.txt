# The scripts that check the RTL on its own. ctest reports one as skipped if it lacks a tool.
function(add_rtl_test name script)
  add_test(NAME rtl.${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/needs ${ARGN} -- ${PROJECT_SOURCE_DIR}/${script})
  set_tests_properties(rtl.${name} PROPERTIES LABELS rtl SKIP_RETURN_CODE 77 COST 50)
endfunction()

if(BUILD_TESTING)
  add_rtl_test(prove bench/formal/prove yosys)
  add_rtl_test(lint rtl/lint verilator iverilog yosys)
  add_rtl_test(example docs/examples/fpga/run iverilog vvp)
endif()

include(CheckLanguage)
check_language(CXX)
find_program(VERILATOR verilator)
if(VERILATOR)
  execute_process(COMMAND ${VERILATOR} --version OUTPUT_VARIABLE verilator_version)
endif()

if(NOT CMAKE_CXX_COMPILER OR NOT verilator_version MATCHES "^Verilator ([5-9]|[1-9][0-9])")
  message(STATUS "Leaving out vksim-lockstep, which needs Verilator 5 and a C++ compiler")
  return()
endif()
enable_language(CXX)

option(VKSIM_RTL_COVERAGE "Count the RTL's lines and toggles, for bench/lockstep/coverage" OFF)
mark_as_advanced(VKSIM_RTL_COVERAGE)

# Verilator's run-time library. It and the generated code are the slow part of both the build and
# the run, so they are always optimised and never sanitized.
execute_process(COMMAND ${VERILATOR} --getenv VERILATOR_ROOT
                OUTPUT_VARIABLE verilator_root OUTPUT_STRIP_TRAILING_WHITESPACE)
set(runtime ${verilator_root}/include)
set(generated_options -O2 -g0 -fno-sanitize=all)
add_library(lockstep_runtime STATIC ${runtime}/verilated.cpp ${runtime}/verilated_threads.cpp)
target_include_directories(lockstep_runtime SYSTEM PUBLIC ${runtime} ${runtime}/vltstd)
target_compile_definitions(lockstep_runtime PUBLIC VM_COVERAGE=$<BOOL:${VKSIM_RTL_COVERAGE}>)
target_compile_options(lockstep_runtime PRIVATE ${generated_options} -w)
target_link_libraries(lockstep_runtime PUBLIC Threads::Threads)
set_target_properties(lockstep_runtime PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
if(VKSIM_RTL_COVERAGE)
  target_sources(lockstep_runtime PRIVATE ${runtime}/verilated_cov.cpp)
  # Verilator 5.006 would split a function's counters from the code that sets its arguments.
  set(verilator_options --coverage-line --coverage-toggle -fno-split)
endif()

add_library(lockstep_common STATIC engine.c host.c pair.c rtl.cpp stimulus.c sweeps.c traffic.c)
target_compile_options(lockstep_common PRIVATE ${VKSIM_WARNINGS})
target_link_libraries(lockstep_common PUBLIC vksim_engine lockstep_runtime)

# A build for each top, and another for its parameter if it has one.
file(GLOB tops CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/chips/*.v)
file(GLOB blocks CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*.v)
set(builds)
foreach(top IN LISTS tops)
  get_filename_component(chip ${top} NAME_WE)
  list(APPEND builds ${chip})
  file(STRINGS ${top} declaration REGEX "^ *parameter")
  if(declaration MATCHES "parameter ([A-Z_]+)")
    string(TOLOWER ${chip}-${CMAKE_MATCH_1} variant)
    list(APPEND builds ${variant})
  endif()
endforeach()

# For `mutate`: the program `bare` has every build, and `bare-BUILD` has one.
add_library(lockstep_bare OBJECT EXCLUDE_FROM_ALL bare.c)
target_compile_options(lockstep_bare PRIVATE ${VKSIM_WARNINGS})

function(add_generated_library target source)
  add_library(${target} OBJECT ${source})
  target_include_directories(${target} SYSTEM PRIVATE ${generated})
  target_compile_options(${target} PRIVATE ${VKSIM_WARNINGS} ${generated_options})
  target_link_libraries(${target} PRIVATE lockstep_runtime)
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()

# Reading Verilator's header takes longer than compiling a chip, so it is read once.
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(CONFIGURE OUTPUT ${generated}/empty.cpp CONTENT "")
add_generated_library(lockstep_header ${generated}/empty.cpp)
target_precompile_headers(lockstep_header PRIVATE socket.h)

set(chips)
foreach(build IN LISTS builds)
  string(REGEX REPLACE "-.*" "" chip ${build})
  add_custom_command(
    OUTPUT ${generated}/${build}.cpp
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/verilate ${VERILATOR} ${build} ${generated}/${build}.cpp
            ${verilator_options}
    DEPENDS verilate socket.sv ${blocks} ${PROJECT_SOURCE_DIR}/rtl/chips/${chip}.v
    COMMENT "Verilating ${build}" VERBATIM)
  add_generated_library(rtl_${build} ${generated}/${build}.cpp)
  target_precompile_headers(rtl_${build} REUSE_FROM lockstep_header)
  list(APPEND chips rtl_${build})

  add_executable(bare-${build} EXCLUDE_FROM_ALL)
  target_link_libraries(bare-${build} PRIVATE lockstep_bare rtl_${build} lockstep_common)
endforeach()

add_executable(bare EXCLUDE_FROM_ALL)
target_link_libraries(bare PRIVATE lockstep_bare ${chips} lockstep_common)

add_executable(vksim-lockstep main.c options.c report.c speed.c waveform.c)
target_compile_options(vksim-lockstep PRIVATE ${VKSIM_WARNINGS})
target_link_libraries(vksim-lockstep PRIVATE ${chips} lockstep_common vksim_waveform)
install(TARGETS vksim-lockstep DESTINATION ${CMAKE_INSTALL_BINDIR})

if(NOT BUILD_TESTING)
  return()
endif()

function(add_lockstep_test name)
  add_test(NAME lockstep.${name} COMMAND ${ARGN})
  set_tests_properties(lockstep.${name} PROPERTIES LABELS lockstep)
endfunction()

foreach(top IN LISTS tops)
  get_filename_component(chip ${top} NAME_WE)
  add_lockstep_test(${chip} vksim-lockstep --chip ${chip} --vcd ${chip}-difference.vcd)
endforeach()
add_lockstep_test(can-fail ${CMAKE_CURRENT_SOURCE_DIR}/can-fail $<TARGET_FILE:vksim-lockstep>)
add_lockstep_test(waveforms ${CMAKE_CURRENT_SOURCE_DIR}/check-waveforms $<TARGET_FILE:vksim-lockstep>
                  ${PROJECT_SOURCE_DIR}/docs/examples ${PROJECT_SOURCE_DIR}/tests/goldens)
add_lockstep_test(speed vksim-lockstep --speed)

pkg_check_modules(LOCKSTEP_CHECK IMPORTED_TARGET check)
if(LOCKSTEP_CHECK_FOUND)
  add_executable(lockstep-model-test model_test.c ${PROJECT_SOURCE_DIR}/tests/support/suite.c)
  # A scan that never settles shows as a test out of time.
  target_compile_definitions(lockstep-model-test PRIVATE SECONDS_PER_TEST=4)
  target_compile_options(lockstep-model-test PRIVATE ${VKSIM_WARNINGS})
  target_link_libraries(lockstep-model-test PRIVATE vksim_models PkgConfig::LOCKSTEP_CHECK)
  add_lockstep_test(beyond lockstep-model-test)
else()
  message(STATUS "Leaving out the test lockstep.beyond, which needs Check")
endif()
