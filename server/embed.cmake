# cmake -DINPUT=FILE -DNAME=NAME -P embed.cmake: writes NAME.c, which has the file's bytes as NAME.
file(READ ${INPUT} digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes ${digits})
file(WRITE ${NAME}.c "#include \"base/rope.h\"
static const uint8_t bytes[] = {${bytes}};
const piece ${NAME} = {bytes, sizeof bytes};
")
