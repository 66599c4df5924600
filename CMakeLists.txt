cmake_minimum_required(VERSION 3.22)
project(recount VERSION 0.4.0 LANGUAGES CXX
        DESCRIPTION "Verifier for crowds of identical agents, for every number of agents at once")

include(GNUInstallDirs)

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
  # Unoptimised, the engine is many times slower. The flags of the project around this one stay as they are.
  string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
endif()
option(RECOUNT_WERROR "Treat warnings in the sources as errors" OFF)
option(RECOUNT_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
set(RECOUNT_SANITIZE "" CACHE STRING "Sanitizers, as in -fsanitize=")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(RECOUNT_SANITIZE)
  add_compile_options(-fsanitize=${RECOUNT_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${RECOUNT_SANITIZE})
endif()
if(RECOUNT_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()

# GCC's garbage collector otherwise takes a tenth of the time of a unity build. A compiler may then use about 2 GB.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1500000>")

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("#include <vector>
int main() { return (std::vector<int>() <=> std::vector<int>()) < 0; }" RECOUNT_HAS_VECTOR_ORDER)
if(NOT RECOUNT_HAS_VECTOR_ORDER)
  add_compile_options("SHELL:-include '${PROJECT_SOURCE_DIR}/src/support/vector_order.hpp'")
endif()
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version RECOUNT_HAS_LIBCXX)
if(RECOUNT_HAS_LIBCXX)
  add_compile_definitions(BOOST_NO_CXX98_FUNCTION_BASE)  # Older Boost uses std::unary_function, which is gone.
endif()

find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
# Debian ships no CMake package for these two.
find_library(Z3_LIBRARY z3 REQUIRED)
find_path(Z3_INCLUDE_DIR z3++.h REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)

# One layer: the sources of a directory, and the layers and libraries that it may use.
function(recount_layer name directory)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${directory}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/(main|generate_docs)\\.cpp$")
  add_library(recount_${name} STATIC ${sources})
  target_include_directories(recount_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(recount_${name} PUBLIC ${ARGN})
  target_compile_options(recount_${name} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion
                         -Wno-missing-field-initializers $<$<BOOL:${RECOUNT_WERROR}>:-Werror>)
  # GCC 12 sees overlapping copies in std::string that are not there (its bug 105329).
  target_compile_options(recount_${name} PUBLIC $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

recount_layer(support src/support fmt::fmt Threads::Threads ${UTF8PROC_LIBRARY})
recount_layer(certificate src/certificate)
recount_layer(model src/model recount_support recount_certificate Boost::headers)
recount_layer(sets src/sets Boost::headers)
recount_layer(language src/language recount_model)
recount_layer(formats src/formats recount_language pugixml::pugixml nlohmann_json::nlohmann_json)
recount_layer(portfolio src/portfolio recount_model)
recount_layer(engine src/engine recount_portfolio recount_sets)
recount_layer(constructions src/constructions recount_engine)
recount_layer(invariants src/invariants recount_model)
recount_layer(encodings encodings recount_invariants recount_portfolio Boost::headers ${Z3_LIBRARY})
recount_layer(checker src/checker recount_certificate Boost::headers)
recount_layer(verify src/verify recount_language recount_checker recount_engine recount_encodings)
recount_layer(lint src/lint recount_verify)
recount_layer(report src/report recount_model nlohmann_json::nlohmann_json)
recount_layer(lsp src/lsp recount_lint recount_report)
recount_layer(cli src/cli recount_formats recount_constructions recount_lsp Boost::program_options)
# A check spends next to none of its time in these layers, and optimising them fully would double their time to build.
# With sanitizers, any optimisation triples it.
set(RECOUNT_LIGHT_OPTIMISATION $<IF:$<BOOL:${RECOUNT_SANITIZE}>,-O0,$<$<CONFIG:Release>:-Og>>)
foreach(layer cli lsp report verify invariants encodings)
  target_compile_options(recount_${layer} PRIVATE ${RECOUNT_LIGHT_OPTIMISATION})
endforeach()
target_include_directories(recount_encodings PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(recount_encodings SYSTEM PUBLIC ${Z3_INCLUDE_DIR})
target_compile_definitions(recount_cli PUBLIC RECOUNT_VERSION="${PROJECT_VERSION}")

file(READ src/report/html/page.css PAGE_STYLE)
file(READ src/report/html/page.js PAGE_SCRIPT)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/report/html/page.css src/report/html/page.js)
configure_file(src/report/html/page_assets.hpp.in generated/report/html/page_assets.hpp @ONLY)
target_include_directories(recount_report PRIVATE ${PROJECT_BINARY_DIR}/generated)

add_executable(recount_program src/cli/main.cpp)
set_target_properties(recount_program PROPERTIES OUTPUT_NAME recount)
target_link_libraries(recount_program PRIVATE recount_cli)

add_executable(recount_check src/checker/main.cpp)
set_target_properties(recount_check PROPERTIES OUTPUT_NAME recount-check)
target_compile_definitions(recount_check PRIVATE RECOUNT_VERSION="${PROJECT_VERSION}")
target_link_libraries(recount_check PRIVATE recount_checker Threads::Threads)

# The library is shared, so that its users need none of the packages that it was built with.
add_library(recount SHARED src/api/api.cpp)
add_library(recount::recount ALIAS recount)
set_target_properties(recount PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(recount PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/api>
                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(recount PUBLIC cxx_std_17)
target_link_libraries(recount PRIVATE recount_formats recount_verify recount_report)

if(PROJECT_IS_TOP_LEVEL)
  include(scripts/packaging.cmake)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
  endif()
else()
  set_target_properties(recount_program recount_check recount_cli recount_lsp PROPERTIES EXCLUDE_FROM_ALL ON)
  # The project around this one installs the library with its own programs, which must find it under any prefix.
  install(TARGETS recount LIBRARY NAMELINK_SKIP)
  file(RELATIVE_PATH library_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  # The option stands in a file, since each generator mangles a dollar sign in its own way.
  file(WRITE ${PROJECT_BINARY_DIR}/rpath.txt "-rpath '$ORIGIN/${library_from_program}'\n")
  if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    target_link_options(recount INTERFACE "$<BUILD_INTERFACE:LINKER:@${PROJECT_BINARY_DIR}/rpath.txt>")
  endif()
endif()
