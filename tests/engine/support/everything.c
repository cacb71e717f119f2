#include "support/everything.h"

#define TWIN(tag) PATTERN("eel", TAGS(tag))

const problem everything = {
    PATTERNS(KIND("Zoë Ash", LOOSE, WORD), KIND("ΣΟΣ", UNICODE, NONE),
             KIND("*.reef.test", EXACT, DOMAIN), KIND("192.0.2.0/24", EXACT, ADDRESS),
             KIND("2001:db8::/32", EXACT, ADDRESS),
             PATTERN("kelp", .boundary = TRAWL_BOUNDARY_WORD,
                     .encodings = TRAWL_ENCODING_UTF16LE | TRAWL_ENCODING_BASE64),
             EXACT("47"), TWIN("a"), TWIN("b"), TWIN("c"), TWIN("d"), TWIN("e"),
             PATTERN("steel", .case_mode = TRAWL_CASE_LOOSE, .exception = 1),
             PATTERN("192.0.2.7", .boundary = TRAWL_BOUNDARY_ADDRESS, .exception = 1)),
    VIEW("{\"who\":\"ZO\\u00cb\\n Ash\",\"n\":[1470,true],\"at\":\"www%2Ereef.test\"}\n"
         "σ&omicron;ς 192.0.2.7 192.0.\033[1m2.8 [2001:db8::1] STEEL steel eel \0k\0e\0l\0p\0 "
         "\0a2VscA==")};
