cmake_minimum_required(VERSION 3.18)
project(quadrature CXX)
set(CMAKE_CXX_STANDARD 17)

add_executable(integrate integrate.cpp)

enable_testing()
add_subdirectory(tests)

add_test(NAME usage COMMAND integrate)
set_tests_properties(usage PROPERTIES PASS_REGULAR_EXPRESSION "usage: integrate FILE")

# In a project of your own, this is node_modules/basecheck/cmake.
set(BASECHECK_MODULES "${CMAKE_CURRENT_SOURCE_DIR}/../../cmake" CACHE PATH "The folder of Basecheck.cmake")
include("${BASECHECK_MODULES}/Basecheck.cmake")
basecheck_discover_tests(ENGINE integrate SELECT --suite scenarios)
