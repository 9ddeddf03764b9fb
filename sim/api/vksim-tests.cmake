# vksim_add_tests(FOLDER [GOLDEN FOLDER] [PREFIX TEXT] [OPTIONS ...] [TEST_LIST VARIABLE])
#
# Makes a CTest test of each case that `vksim check FOLDER` would run.
#   GOLDEN     the folder of the snapshots, if the build or another test records the waveforms
#   PREFIX     goes before each test's name; the default is "vksim."
#   OPTIONS    more options for each check, as --strict
#   TEST_LIST  a variable that gets the names of the tests, for set_tests_properties
function(vksim_add_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "GOLDEN;PREFIX;TEST_LIST" OPTIONS)
  if(given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "vksim_add_tests does not understand: ${given_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED given_PREFIX)
    set(given_PREFIX vksim.)
  endif()
  if(NOT DEFINED given_GOLDEN)
    set(given_GOLDEN "${folder}")
  endif()
  get_filename_component(folder "${folder}" ABSOLUTE)
  get_filename_component(goldens "${given_GOLDEN}" ABSOLUTE)
  find_program(VKSIM_PROGRAM vksim REQUIRED)

  # A new or deleted file makes the next build look for the cases again.
  file(GLOB_RECURSE watched CONFIGURE_DEPENDS "${goldens}/*.golden")
  execute_process(COMMAND "${VKSIM_PROGRAM}" check "${goldens}" --list
                  OUTPUT_VARIABLE cases ERROR_VARIABLE error RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "vksim_add_tests: ${error}")
  endif()
  if(cases MATCHES "[][;]|[$]<")
    message(FATAL_ERROR "vksim_add_tests: a name in ${goldens} has ; [ ] or $<, which CMake cannot take")
  endif()

  string(REGEX MATCHALL "[^\n]+" cases "${cases}")
  set(tests)
  foreach(case IN LISTS cases)
    add_test(NAME "${given_PREFIX}${case}"
             COMMAND "${VKSIM_PROGRAM}" check "${folder}" --golden "${goldens}" "--only=${case}"
                     ${given_OPTIONS})
    list(APPEND tests "${given_PREFIX}${case}")
  endforeach()
  if(given_TEST_LIST)
    set(${given_TEST_LIST} "${tests}" PARENT_SCOPE)
  endif()
endfunction()
