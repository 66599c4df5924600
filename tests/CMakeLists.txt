add_library(recount_reader_exercise STATIC fuzz/readers.cpp)
target_include_directories(recount_reader_exercise PUBLIC .)
target_link_libraries(recount_reader_exercise PUBLIC recount_checker recount_formats recount_report)

if(RECOUNT_FUZZERS)
  add_custom_target(fuzzers)
  foreach(reader rbn pnml spec tina peregrine properties witness certificate)
    add_executable(fuzz_${reader} fuzz/fuzzer.cpp)
    target_link_libraries(fuzz_${reader} PRIVATE recount_reader_exercise)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${reader})
  endforeach()
  return()
endif()

file(GLOB oracle CONFIGURE_DEPENDS oracle/*.cpp)
add_library(recount_test_support STATIC ${oracle})
target_link_libraries(recount_test_support PUBLIC recount_reader_exercise recount_constructions recount_verify)

add_executable(recount_soak soak/soak.cpp)
target_link_libraries(recount_soak PRIVATE recount_test_support)

file(GLOB reference CONFIGURE_DEPENDS reference/*.cpp)
list(FILTER reference EXCLUDE REGEX "_test\\.cpp$")
add_library(recount_reference STATIC ${reference})
target_link_libraries(recount_reference PUBLIC recount_test_support)

add_executable(recount_soak_language soak/language_soak.cpp)
target_link_libraries(recount_soak_language PRIVATE recount_reference)

find_package(GTest REQUIRED)
include(GoogleTest)
file(GLOB unit_tests CONFIGURE_DEPENDS */*_test.cpp)
add_executable(recount_tests ${unit_tests})
target_sources(recount_tests PRIVATE formats/export_cases.cpp)
target_link_libraries(recount_tests PRIVATE recount_reference recount_test_support recount_lint recount GTest::gtest_main)
target_compile_definitions(recount_tests PRIVATE RECOUNT_TESTS_DIRECTORY="${CMAKE_CURRENT_SOURCE_DIR}")
# The time of the tests goes into the libraries; optimising the tests themselves only slows the build.
target_compile_options(recount_tests PRIVATE -O0)
foreach(oracles recount_reader_exercise recount_test_support recount_reference recount_soak recount_soak_language)
  target_compile_options(${oracles} PRIVATE ${RECOUNT_LIGHT_OPTIMISATION})
endforeach()
gtest_discover_tests(recount_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS unit TIMEOUT 1800)

# Debian's Python modules, which these tests use, are installed for this interpreter.
set(RECOUNT_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that runs the tests of the command line")
file(GLOB command_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(file ${command_tests})
  get_filename_component(module ${file} NAME_WE)
  string(REPLACE test_ Command. name ${module})
  add_test(NAME ${name} COMMAND ${RECOUNT_PYTHON} -B -m unittest -v ${module} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(${name} PROPERTIES COST 100 TIMEOUT 1800
                       ENVIRONMENT "RECOUNT=$<TARGET_FILE:recount_program>;RECOUNT_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
