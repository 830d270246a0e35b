cmake_minimum_required(VERSION 3.13)
project(consumer C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(NLFSR REQUIRED IMPORTED_TARGET nlfsr)

add_executable(cmake-shared trivium.c)
target_link_libraries(cmake-shared PkgConfig::NLFSR)

add_executable(cmake-static trivium.c)
target_include_directories(cmake-static PRIVATE ${NLFSR_STATIC_INCLUDE_DIRS})
target_link_libraries(cmake-static -static ${NLFSR_STATIC_LDFLAGS})
