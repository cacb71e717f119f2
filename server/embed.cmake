# cmake -DINPUT=FILE -DOUTPUT=FILE.c -P embed.cmake: the descriptor set as a C array.
file(READ ${INPUT} digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes ${digits})
file(WRITE ${OUTPUT} "#include \"service/descriptors.h\"
const unsigned char embedded_descriptors[] = {${bytes}};
const size_t embedded_descriptors_size = sizeof embedded_descriptors;
")
