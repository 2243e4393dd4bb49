cmake_minimum_required(VERSION 3.16)
project(host CXX)
add_compile_options(-Wall -Wextra -pedantic -Werror)

find_package(PkgConfig REQUIRED)
pkg_check_modules(ECBEM REQUIRED IMPORTED_TARGET ecbem>=1.0)

add_executable(shared_host ../host.cpp)
target_link_libraries(shared_host PkgConfig::ECBEM)

# -lecbem would find the shared library first.
list(TRANSFORM ECBEM_STATIC_LDFLAGS REPLACE "^-lecbem$" "-l:libecbem.a")
add_executable(static_host ../host.cpp)
target_include_directories(static_host PRIVATE ${ECBEM_INCLUDE_DIRS})
target_link_libraries(static_host ${ECBEM_STATIC_LDFLAGS})
