# A real project needs only one framework. This one has a test in each, to show all three.
find_package(Catch2 2 REQUIRED)
find_package(doctest REQUIRED)
find_package(GTest REQUIRED)

function(add_unit_test name framework)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${framework})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit)
endfunction()

add_unit_test(simpson_test Catch2::Catch2WithMain)
add_unit_test(trapezoid_test doctest::doctest)
add_unit_test(order_test GTest::gtest_main)
