# For arm.sh: the suites that run under qemu, and what they need there.
set(SUITES host/test_arm.lua run/test_arithmetic.lua solve/test_published.lua)

# The suites start roomgen themselves, and the system need not know what to do with an ARM program.
set(PROGRAM ${CMAKE_CURRENT_BINARY_DIR}/emulated-roomgen)
list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
file(WRITE ${PROGRAM} "#!/bin/sh\nexec '${emulator}' '${PROJECT_BINARY_DIR}/roomgen' \"$@\"\n")
execute_process(COMMAND chmod +x ${PROGRAM})

add_library(strict_pages MODULE host/strict_pages.c)
set(SUITE_PROPERTIES TIMEOUT 1200
    ENVIRONMENT "ROOMGEN_ON_X86=${ROOMGEN_ON_X86}\;STRICT_PAGES=$<TARGET_FILE:strict_pages>")
