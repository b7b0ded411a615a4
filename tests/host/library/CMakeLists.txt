# A user's project, for the installed CMake package. It needs f.c beside it.
cmake_minimum_required(VERSION 3.18)
project(user C)
find_package(roomgen 1.0 REQUIRED)
foreach(kind roomgen static)
  add_executable(with_${kind} values.c f.c)
  target_compile_definitions(with_${kind} PRIVATE KERNELS=f)
  target_link_libraries(with_${kind} roomgen::${kind} Threads::Threads)
endforeach()
