cmake_minimum_required(VERSION 3.22)
project(consumer CXX)

if(RECOUNT_URL)
  include(FetchContent)
  FetchContent_Declare(recount GIT_REPOSITORY ${RECOUNT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(recount)
else()
  find_package(recount 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE recount::recount)
install(TARGETS consumer)
