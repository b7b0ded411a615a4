# What the build needs, in the oldest versions that will do.
include(CheckCSourceCompiles)

if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_LESS 8)
  message(FATAL_ERROR "roomgen needs gcc 8 or later, and this is ${CMAKE_C_COMPILER_VERSION}")
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp>=6.2)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr>=4.0)
pkg_check_modules(XXHASH REQUIRED libxxhash>=0.8) # only its header
pkg_search_module(NAUTY REQUIRED IMPORTED_TARGET nauty>=2.6 libnauty>=2.6)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib>=1.2.9)
pkg_search_module(LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)

# libtcc has no version to ask for, so link what roomgen calls.
find_library(TCC_LIBRARY tcc PATH_SUFFIXES tcc REQUIRED)
find_path(TCC_INCLUDE_DIR libtcc.h REQUIRED)
set(CMAKE_REQUIRED_INCLUDES ${TCC_INCLUDE_DIR})
set(CMAKE_REQUIRED_LIBRARIES ${TCC_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS} m)
check_c_source_compiles([[
  #include <libtcc.h>
  int main(void) { tcc_set_options(tcc_new(), ""); return 0; }]] TCC_IS_USABLE)
if(NOT TCC_IS_USABLE)
  message(FATAL_ERROR "roomgen needs libtcc 0.9.27 or later, and cannot link ${TCC_LIBRARY}")
endif()

function(find_lua_module module least)
  find_path(LUA_${module}_DIR ${module}.lua PATHS /usr/local/share /usr/share
            PATH_SUFFIXES lua/5.4 lua/5.3 lua/5.1 REQUIRED)
  file(STRINGS ${LUA_${module}_DIR}/${module}.lua line REGEX "version = \"[a-z ]*[0-9]" LIMIT_COUNT 1)
  string(REGEX MATCH "[0-9][0-9.]*" version "${line}")
  if(NOT version OR version VERSION_LESS least)
    message(FATAL_ERROR "roomgen needs Lua's ${module} ${least} or later, and the one in "
                        "${LUA_${module}_DIR} is older")
  endif()
endfunction()
find_lua_module(argparse 0.6.0)
find_lua_module(dkjson 2.5)

# These two are compiled, and are loaded only when a file needs them.
find_path(LUA_lpeg_DIR lpeg.so PATHS /usr/local /usr REQUIRED
          PATH_SUFFIXES lib/${CMAKE_LIBRARY_ARCHITECTURE}/lua/5.4 lib64/lua/5.4 lib/lua/5.4)
find_path(LUA_lxp_DIR lxp.so PATHS /usr/local /usr
          PATH_SUFFIXES lib/${CMAKE_LIBRARY_ARCHITECTURE}/lua/5.4 lib64/lua/5.4 lib/lua/5.4)
if(NOT LUA_lxp_DIR)
  set(LUA_lxp_DIR ${LUA_lpeg_DIR})
  message(WARNING "There is no LuaExpat for Lua 5.4 here, and GraphML cannot be read without it")
endif()
set_property(SOURCE gen/host/bindings/files.c APPEND PROPERTY COMPILE_DEFINITIONS
             RG_LPEG_DIR="${LUA_lpeg_DIR}" RG_LXP_DIR="${LUA_lxp_DIR}")
