cmake_minimum_required(VERSION 3.18)
project(roomgen VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Exact stable-roommates probabilities from generated C")

option(ROOMGEN_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(ROOMGEN_WERROR "Treat warnings in the source as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Assertions guard the ranges that exactness rests on, and none is in a hot loop.
string(REPLACE "-DNDEBUG" "" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
if(ROOMGEN_SANITIZE)
  add_compile_options(-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
pkg_search_module(NAUTY REQUIRED IMPORTED_TARGET nauty libnauty)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_search_module(LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)
find_library(TCC_LIBRARY tcc PATH_SUFFIXES tcc REQUIRED)
find_path(TCC_INCLUDE_DIR libtcc.h REQUIRED)
foreach(module argparse dkjson)
  find_path(LUA_${module}_DIR ${module}.lua PATHS /usr/local/share /usr/share
            PATH_SUFFIXES lua/5.4 lua/5.3 lua/5.1 REQUIRED)
endforeach()

add_library(runtime STATIC
  runtime/gmp_job.c runtime/gmp_steps.c runtime/parallel.c
  runtime/modular/block_steps.c runtime/modular/isa.c runtime/modular/isa_portable.c
  runtime/modular/job.c runtime/modular/layout.c runtime/modular/pass.c
  runtime/modular/remainder.c runtime/modular/run.c
  runtime/sampling/count.c runtime/sampling/instance.c runtime/sampling/irving.c)
# Only these two files may use more than plain x86-64.
set(AVX2_FLAGS -mavx2 -mpopcnt)
set(AVX512_FLAGS ${AVX2_FLAGS} -mavx512f -mavx512vl -mavx512ifma)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(VECTOR_ISAS avx2 avx512)
  target_sources(runtime PRIVATE runtime/modular/isa_avx2.c runtime/modular/isa_avx512.c)
  set_source_files_properties(runtime/modular/isa_avx2.c PROPERTIES COMPILE_OPTIONS "${AVX2_FLAGS}")
  set_source_files_properties(runtime/modular/isa_avx512.c
                              PROPERTIES COMPILE_OPTIONS "${AVX512_FLAGS}")
endif()
target_link_libraries(runtime PUBLIC PkgConfig::GMP Threads::Threads)

file(GLOB_RECURSE EMBEDDED RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS gen/*.lua templates/*)
list(APPEND EMBEDDED runtime/kernel.h runtime/gmp_steps.h runtime/gmp_steps.c)
add_executable(embed gen/host/embed.c)
target_link_libraries(embed PRIVATE PkgConfig::LUA)
add_custom_command(OUTPUT embedded.c COMMAND embed ${PROJECT_BINARY_DIR}/embedded.c ${EMBEDDED}
                   WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} DEPENDS embed ${EMBEDDED} VERBATIM)

add_executable(roomgen
  gen/host/binding.c gen/host/canonical.c gen/host/files.c gen/host/jit.c gen/host/jobs.c
  gen/host/main.c gen/host/rational.c gen/host/sampling.c gen/host/system.c
  ${PROJECT_BINARY_DIR}/embedded.c)
target_include_directories(roomgen PRIVATE gen/host ${TCC_INCLUDE_DIR})
target_compile_definitions(roomgen PRIVATE RG_VERSION="${PROJECT_VERSION}"
  RG_ARGPARSE_DIR="${LUA_argparse_DIR}" RG_DKJSON_DIR="${LUA_dkjson_DIR}")
target_link_libraries(roomgen PRIVATE runtime ${TCC_LIBRARY} PkgConfig::LUA PkgConfig::NAUTY
                      PkgConfig::ZLIB ${CMAKE_DL_LIBS} m)
if(ROOMGEN_WERROR)
  set_property(TARGET runtime roomgen embed APPEND PROPERTY COMPILE_OPTIONS -Werror)
endif()

include(gen/host/install.cmake)

option(ROOMGEN_TESTS "Build the tests, which need cmocka and LuaUnit" OFF)
if(ROOMGEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
