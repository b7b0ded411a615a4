# Writes OUTPUT, a C file that holds FILES (paths below ROOT), so that the program needs no others.
set(arrays "")
set(entries "")
set(index 0)
foreach(path IN LISTS FILES)
  file(READ "${ROOT}/${path}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}0};\n")
  string(APPEND entries "  {\"${path}\", file${index}, sizeof file${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}"
  "#include \"host.h\"\n${arrays}const rg_embedded_file rg_embedded_files[] = {\n${entries}  {0, 0, 0}};\n")
