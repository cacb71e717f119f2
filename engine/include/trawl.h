/* libtrawl finds every occurrence of many literal patterns in any bytes.
 *
 *   trawl_list     patterns being collected
 *   trawl_set      a compiled list: immutable, shared freely between threads
 *   trawl_scanner  working memory for one set, used by one thread at a time
 *   trawl_stream   the position in one input that arrives in chunks
 *
 * The library never prints, exits, aborts or starts a thread. It reads only the bytes that it is
 * given, which need no padding or alignment. A scan takes time linear in the input plus the
 * matches; docs/architecture.md says how, and bounds the two exceptions.
 *
 * Errors. A function that can fail returns a trawl_status and, if `error` is not NULL, describes
 * the failure there. A failed call leaks nothing and sets its result pointer to NULL. Every
 * trawl_*_free accepts NULL.
 *
 * Growth. Structs that the caller fills begin with `struct_size`, and zero means the default in
 * every other field, so later releases can append fields. Set them up with their macros:
 *
 *   trawl_scan_options options = TRAWL_SCAN_OPTIONS_INIT;
 *   options.mode = TRAWL_MODE_LONGEST;
 *
 * A NULL options pointer means all defaults. Structs that the library hands out by pointer may
 * grow too, except trawl_match and trawl_span. Enums may gain values. */
#ifndef TRAWL_H
#define TRAWL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define TRAWL_API __attribute__((visibility("default")))
#else
#define TRAWL_API
#endif

#define TRAWL_VERSION_MAJOR 1
#define TRAWL_VERSION_MINOR 0
#define TRAWL_VERSION_PATCH 0

/* The version of the library in use, as "MAJOR.MINOR.PATCH". */
TRAWL_API const char *trawl_version(void);

/* The version of Unicode that case folding, loose case and word boundaries follow: "15.0.0". */
TRAWL_API const char *trawl_unicode_version(void);

/* ---- Errors ---------------------------------------------------------------------------------- */

#define TRAWL_STATUS_LIST(X)                                                                       \
    X(TRAWL_OK, 0, "success")                                                                      \
    X(TRAWL_STOPPED, 1, "stopped by the callback or by max_matches")                               \
    X(TRAWL_ERROR_MEMORY, 2, "out of memory")                                                      \
    X(TRAWL_ERROR_ARGUMENT, 3, "invalid argument")                                                 \
    X(TRAWL_ERROR_PATTERN, 4, "invalid pattern")                                                   \
    X(TRAWL_ERROR_LIMIT, 5, "limit exceeded")                                                      \
    X(TRAWL_ERROR_ISA, 6, "instruction set not available")                                         \
    X(TRAWL_ERROR_DAMAGED, 7, "not a set file, or a damaged one")                                  \
    X(TRAWL_ERROR_VERSION, 8, "made for a later release")

/* TRAWL_STOPPED is no failure: the call ended early because the caller asked it to. */
typedef enum trawl_status {
#define TRAWL_STATUS_ENUMERATOR(name, value, text) name = (value),
    TRAWL_STATUS_LIST(TRAWL_STATUS_ENUMERATOR)
#undef TRAWL_STATUS_ENUMERATOR
} trawl_status;

typedef struct trawl_error {
    trawl_status status;
    char message[252]; /* names the cause, the value and the limit; never quotes a pattern */
} trawl_error;

TRAWL_API const char *trawl_status_text(trawl_status status);

/* ---- Patterns -------------------------------------------------------------------------------- */

#define TRAWL_MAX_PATTERNS 200000000u      /* in one list */
#define TRAWL_MAX_PATTERN_BYTES (1u << 28) /* in one literal, label, tag or replacement */
#define TRAWL_MAX_LIST_BYTES (3u << 30)    /* in all the literals of one list */

typedef enum trawl_case {
    TRAWL_CASE_EXACT = 0,
    TRAWL_CASE_ASCII = 1,   /* A-Z agree with a-z */
    TRAWL_CASE_UNICODE = 2, /* simple case folding; a byte that is not UTF-8 matches only itself */
    /* What a reader would call the same text: case, accents, width, invisible characters, the style
     * of quotes and dashes, and the kind and amount of white space make no difference. */
    TRAWL_CASE_LOOSE = 3
} trawl_case;

typedef enum trawl_boundary {
    TRAWL_BOUNDARY_NONE = 0,
    TRAWL_BOUNDARY_WORD = 1, /* no letter, mark, decimal digit or _ just before or just after */
    TRAWL_BOUNDARY_LINE = 2, /* a whole line, ended by LF, CRLF or the input's end */
    /* The literal is a host name; a leading "*." or "." and a trailing "." are ignored. It matches
     * alone or as the end of a longer host name, in any ASCII case even with TRAWL_CASE_EXACT. */
    TRAWL_BOUNDARY_DOMAIN = 3,
    /* The literal is an IPv4 or IPv6 address or a CIDR range. It matches each whole address in the
     * text that it covers, however that is spelled. The case mode makes no difference. */
    TRAWL_BOUNDARY_ADDRESS = 4
} trawl_boundary;

/* Further forms in which a pattern is found, under its own index. They are bits. */
typedef enum trawl_encoding {
    TRAWL_ENCODING_PLAIN = 0, /* the literal itself, which is always sought */
    TRAWL_ENCODING_UTF16LE = 1,
    TRAWL_ENCODING_UTF16BE = 2,
    TRAWL_ENCODING_BASE64 = 4 /* at any alignment, in either alphabet, in exact case */
} trawl_encoding;

typedef struct trawl_pattern {
    size_t struct_size;
    const void *literal; /* any bytes, NUL included; not empty */
    size_t literal_size;
    trawl_case case_mode;
    trawl_boundary boundary;
    const char *label;       /* UTF-8; NULL and "" both mean none, and read back as NULL */
    const char *const *tags; /* each UTF-8 and not empty */
    size_t tag_count;
    const void *replacement; /* NULL means none; an empty one deletes the match */
    size_t replacement_size;
    uint32_t encodings; /* trawl_encoding bits; see trawl_pattern_encodings */
    /* 1 or 0. An exception is never reported, and a match that lies wholly inside one of its
     * matches is dropped. */
    uint32_t exception;
} trawl_pattern;

#ifdef __cplusplus
#define TRAWL_STRUCT_INIT(type)                                                                    \
    [] {                                                                                           \
        type value{};                                                                              \
        value.struct_size = sizeof value;                                                          \
        return value;                                                                              \
    }()
#else
#define TRAWL_STRUCT_INIT(type)                                                                    \
    { .struct_size = sizeof(type) }
#endif

#define TRAWL_PATTERN_INIT TRAWL_STRUCT_INIT(trawl_pattern)

/* The boundary for an entry of a mixed feed of indicators, to go with TRAWL_CASE_ASCII: ADDRESS for
 * an address or a range, DOMAIN for a host name with a dot, and WORD for anything else. */
TRAWL_API trawl_boundary trawl_indicator_boundary(const void *literal, size_t size);

/* Those of the pattern's `encodings` that it can have. trawl_list_add refuses the others: base64
 * for a range or a literal of under 4 bytes, and UTF-16 for a literal that is not UTF-8. If any is
 * left out, `reason` says why, so that a program can warn and go on without it. */
TRAWL_API uint32_t trawl_pattern_encodings(const trawl_pattern *pattern, trawl_error *reason);

/* A pattern's index is its position in the list. Duplicates are kept, and each one matches. */
typedef struct trawl_list trawl_list;

TRAWL_API trawl_status trawl_list_new(trawl_list **list, trawl_error *error);
TRAWL_API void trawl_list_free(trawl_list *list);

/* Appends a copy of the pattern. After a failure the list is as it was. */
TRAWL_API trawl_status trawl_list_add(trawl_list *list, const trawl_pattern *pattern,
                                      trawl_error *error);

/* Appends an exact pattern that has no other options. */
TRAWL_API trawl_status trawl_list_add_literal(trawl_list *list, const void *literal, size_t size,
                                              trawl_error *error);

TRAWL_API size_t trawl_list_count(const trawl_list *list);

/* Fills `pattern`, whose struct_size the caller has set, with pointers into the list. They last
 * until the list is changed or freed. */
TRAWL_API trawl_status trawl_list_get(const trawl_list *list, size_t index, trawl_pattern *pattern,
                                      trawl_error *error);

/* The label of a pattern; NULL if it has none or there is no such pattern. */
TRAWL_API const char *trawl_list_label(const trawl_list *list, size_t index);

/* ---- Compiling ------------------------------------------------------------------------------- */

/* No choice in this section changes which matches are reported, or their order. */

typedef enum trawl_isa {
    TRAWL_ISA_AUTO = 0, /* what the environment variable TRAWL_ISA names, or else the CPU's best */
    TRAWL_ISA_SCALAR = 1,
    TRAWL_ISA_AVX2 = 2,
    TRAWL_ISA_AVX512 = 3, /* F, BW, VL and VBMI */
    TRAWL_ISA_NEON = 4
} trawl_isa;

/* What looks at the text first. Every filter hands over to the automaton when it stops paying. */
typedef enum trawl_strategy {
    TRAWL_STRATEGY_AUTO = 0,
    TRAWL_STRATEGY_RARE_BYTES = 1, /* one pattern's rarest bytes; with more, the same as SHUFFLE */
    TRAWL_STRATEGY_SHUFFLE = 2,    /* byte-shuffle look-ups, for small sets */
    TRAWL_STRATEGY_GRAMS = 3,      /* sampled q-grams in a Bloom filter, for large sets */
    TRAWL_STRATEGY_AUTOMATON = 4   /* no filter */
} trawl_strategy;

typedef enum trawl_automaton {
    TRAWL_AUTOMATON_AUTO = 0,    /* by the budgets below; Knuth-Morris-Pratt for one pattern */
    TRAWL_AUTOMATON_FULL = 1,    /* the whole delta table, in the set */
    TRAWL_AUTOMATON_COMPACT = 2, /* goto edges and failure links, in the set */
    TRAWL_AUTOMATON_MEMO = 3     /* states and rows made in the scanner when text needs them */
} trawl_automaton;

/* Called often during a compile, on the compiling thread. Returns 0 to go on. */
typedef int (*trawl_should_cancel)(void *context);

typedef struct trawl_compile_options {
    size_t struct_size;
    trawl_isa isa;
    trawl_strategy strategy;
    trawl_automaton automaton;
    size_t table_budget; /* bytes that a set may spend on an automaton; default 1 MiB */
    size_t memo_budget;  /* bytes of memoised automaton that a scanner keeps; default 64 MiB */
    /* If it returns other than 0, the compile ends with TRAWL_STOPPED and makes no set. */
    trawl_should_cancel should_cancel;
    void *cancel_context;
    /* The most that trawl_set_info.bytes may be; 0 is no limit. A compile fails with
     * TRAWL_ERROR_LIMIT as soon as it is sure to pass this, for most lists before it begins. */
    size_t memory_limit;
} trawl_compile_options;

#define TRAWL_COMPILE_OPTIONS_INIT TRAWL_STRUCT_INIT(trawl_compile_options)

typedef struct trawl_set trawl_set;

/* The set keeps its own copy of the list. An empty list makes a set that matches nothing. */
TRAWL_API trawl_status trawl_compile(const trawl_list *list, const trawl_compile_options *options,
                                     trawl_set **set, trawl_error *error);

/* Free a set's scanners, streams and rewriters first. */
TRAWL_API void trawl_set_free(trawl_set *set);

TRAWL_API const trawl_list *trawl_set_list(const trawl_set *set);

typedef struct trawl_set_info {
    size_t pattern_count;
    size_t bytes;           /* all the memory that the set holds, its list included */
    size_t max_match_bytes; /* no match is longer, unless the input is decoded */
    uint64_t states;        /* of the automaton, whether built or not */
    const char *isa;        /* "scalar", "avx2", "avx512" or "neon" */
    const char *strategy;   /* a short name, such as "shuffle+grams/memo"; for people */
    const char *reason;     /* why that strategy; for people */
    /* Unless the input is decoded, whether a span is a match in mode ALL depends only on the span
     * and this much text on each side. Pieces of an input that overlap so can be scanned apart. */
    size_t context_bytes;
} trawl_set_info;

/* The result lasts as long as the set. */
TRAWL_API const trawl_set_info *trawl_set_describe(const trawl_set *set);

/* ---- Scanning -------------------------------------------------------------------------------- */

/* Boundaries, tags and exceptions are applied before the mode chooses. */
typedef enum trawl_mode {
    TRAWL_MODE_ALL = 0,     /* every occurrence; ordered by end, then start, then index */
    TRAWL_MODE_LONGEST = 1, /* no overlaps: leftmost, then longest, then lowest index; by start */
    TRAWL_MODE_FIRST = 2    /* no overlaps: leftmost, then lowest index; by start */
} trawl_mode;

/* An offset in characters counts those that begin before the byte offset. A byte that is not part
 * of valid UTF-8 counts as one character and one UTF-16 unit. */
typedef enum trawl_unit {
    TRAWL_UNIT_BYTES = 0,
    TRAWL_UNIT_CODE_POINTS = 1,
    TRAWL_UNIT_UTF16 = 2
} trawl_unit;

/* Ways to read the input. They are bits, and several are applied in this order. Offsets stay those
 * of the input, a match covers whole escapes, and what is malformed stands for itself. URL, HTML
 * and ANSI only add matches: what the text holds without them is still found, once. */
typedef enum trawl_decode {
    /* Backslash escapes are their characters. In valid JSON only the contents of strings and
     * numbers can match, and rewriting keeps it valid. Other text is searched whole. */
    TRAWL_DECODE_JSON = 1,
    TRAWL_DECODE_URL = 2,  /* %XX is that byte, and + is a space */
    TRAWL_DECODE_HTML = 4, /* character references, named and numeric, are their characters */
    TRAWL_DECODE_ANSI = 8  /* terminal escape sequences are not there */
} trawl_decode;

typedef struct trawl_scan_options {
    size_t struct_size;
    trawl_mode mode;
    trawl_unit unit;         /* other than bytes: batches carry `spans` too */
    uint64_t max_matches;    /* return TRAWL_STOPPED on delivering this many; 0 is no limit */
    const char *const *tags; /* if any, only patterns that carry one of them are seen */
    size_t tag_count;
    uint64_t decode; /* trawl_decode bits */
} trawl_scan_options;

#define TRAWL_SCAN_OPTIONS_INIT TRAWL_STRUCT_INIT(trawl_scan_options)

typedef struct trawl_match {
    uint64_t start; /* half-open byte offsets into the whole input */
    uint64_t end;
    uint32_t pattern; /* the index in the list */
} trawl_match;

typedef struct trawl_span {
    uint64_t start;
    uint64_t end;
} trawl_span;

/* The next matches, in order. All of it is valid only during the callback. */
typedef struct trawl_batch {
    const trawl_match *matches;
    size_t count;             /* at least 1 */
    const trawl_span *spans;  /* each match in the scan's unit; NULL when that is bytes */
    const uint8_t *text;      /* a match's bytes are at text + (start - text_offset), also when */
    uint64_t text_offset;     /* it began in an earlier chunk */
    const uint8_t *encodings; /* each match's trawl_encoding; may be NULL if all are plain */
    size_t document;          /* which input of trawl_scan_documents; 0 in other calls */
} trawl_batch;

/* Returns 0 to go on, or anything else to stop. It must not use the scanner that called it. */
typedef int (*trawl_on_batch)(void *context, const trawl_batch *batch);

/* A ready-made callback that counts per pattern: `counts` is a uint64_t for each pattern. */
TRAWL_API int trawl_tally(void *counts, const trawl_batch *batch);

/* Keep a scanner and reuse it: it gets faster as it learns what its text is like. */
typedef struct trawl_scanner trawl_scanner;

TRAWL_API trawl_status trawl_scanner_new(const trawl_set *set, trawl_scanner **scanner,
                                         trawl_error *error);
TRAWL_API void trawl_scanner_free(trawl_scanner *scanner);

/* The memory that the scanner holds now. */
TRAWL_API size_t trawl_scanner_bytes(const trawl_scanner *scanner);

/* Totals since the scanner was made. Text is counted once for each pass over it: Unicode case,
 * loose case, UTF-16, exceptions and decoders can each add one. */
typedef struct trawl_scanner_stats {
    uint64_t filter_bytes;    /* text that a filter dealt with */
    uint64_t automaton_bytes; /* text that the automaton dealt with */
    uint64_t candidates;      /* positions that passed a filter */
    uint64_t handovers;       /* times that a filter stopped paying */
    uint64_t selection_steps; /* hits and patterns that needed a closer look to be judged */
} trawl_scanner_stats;

/* The result lasts as long as the scanner, and follows its work. */
TRAWL_API const trawl_scanner_stats *trawl_scanner_statistics(const trawl_scanner *scanner);

/* Scans one whole input. */
TRAWL_API trawl_status trawl_scan(trawl_scanner *scanner, const void *data, size_t size,
                                  const trawl_scan_options *options, trawl_on_batch on_batch,
                                  void *context, trawl_error *error);

typedef struct trawl_document {
    const void *data;
    size_t size;
} trawl_document;

/* Scans many inputs, in order, with the matches that trawl_scan gives for each; for small inputs it
 * is faster. A batch holds matches of one document, with offsets into that document. max_matches
 * applies to each document and moves on to the next, so only the callback stops the call. */
TRAWL_API trawl_status trawl_scan_documents(trawl_scanner *scanner, const trawl_document *documents,
                                            size_t count, const trawl_scan_options *options,
                                            trawl_on_batch on_batch, void *context,
                                            trawl_error *error);

/* ---- Streams --------------------------------------------------------------------------------- */

/* Input cut into chunks anywhere gives exactly the matches of the whole input. A stream holds
 * memory in proportion to the longest pattern, not to the input. Each call borrows a scanner of
 * the same set; one scanner can serve many streams, and a stream can change scanners. */
typedef struct trawl_stream trawl_stream;

/* The options are copied, tags included. */
TRAWL_API trawl_status trawl_stream_new(const trawl_set *set, const trawl_scan_options *options,
                                        trawl_stream **stream, trawl_error *error);
TRAWL_API void trawl_stream_free(trawl_stream *stream);

/* Scans the next chunk and delivers the matches that are known to be final. In mode ALL these are
 * all that end in the chunk, unless the next character must be seen first: for a boundary, a unit,
 * or a Unicode-case pattern that is not UTF-8. The other modes wait until max_match_bytes have
 * followed a match's start, or a byte that is in no pattern. Loose case, addresses, exceptions and
 * decoders also wait for the text that could change a match; docs/matching.md has the rules.
 * Once a call has stopped or failed, later ones return the same status until a reset. */
TRAWL_API trawl_status trawl_stream_write(trawl_stream *stream, trawl_scanner *scanner,
                                          const void *data, size_t size, trawl_on_batch on_batch,
                                          void *context, trawl_error *error);

/* Ends the input and delivers the remaining matches. Writing more is an error until a reset. */
TRAWL_API trawl_status trawl_stream_end(trawl_stream *stream, trawl_scanner *scanner,
                                        trawl_on_batch on_batch, void *context, trawl_error *error);

/* Begins a new input at offset 0, with the same options. */
TRAWL_API void trawl_stream_reset(trawl_stream *stream);

/* No match that is still to be delivered starts before this offset. It never goes back. */
TRAWL_API uint64_t trawl_stream_settled(const trawl_stream *stream);

/* ---- Replacing and redacting ----------------------------------------------------------------- */

/* Takes the next piece of output. Returns 0 to go on, or anything else to stop. */
typedef int (*trawl_on_output)(void *context, const void *data, size_t size);

typedef enum trawl_action {
    TRAWL_ACTION_REPLACE = 0,       /* rewrite the LONGEST matches */
    TRAWL_ACTION_REPLACE_FIRST = 1, /* rewrite the FIRST matches */
    TRAWL_ACTION_REDACT = 2         /* mask the union of all matches */
} trawl_action;

typedef enum trawl_masking {
    TRAWL_MASK_BYTES = 0,      /* the mask once for each byte, so a one-byte mask keeps offsets */
    TRAWL_MASK_CHARACTERS = 1, /* once for each character */
    TRAWL_MASK_RUNS = 2        /* once for each run of matches that overlap or touch */
} trawl_masking;

typedef struct trawl_rewrite_options {
    size_t struct_size;
    trawl_action action;
    trawl_masking masking;
    /* To replace: used for patterns that have no replacement; if NULL their matches stay as they
     * are. To redact: the mask; if NULL, "*". */
    const void *replacement;
    size_t replacement_size;
    const char *const *tags; /* as for a scan */
    size_t tag_count;
    uint64_t decode; /* as for a scan */
} trawl_rewrite_options;

#define TRAWL_REWRITE_OPTIONS_INIT TRAWL_STRUCT_INIT(trawl_rewrite_options)

/* Rewrites one whole input. `count`, if not NULL, gets what trawl_rewriter_count would return. */
TRAWL_API trawl_status trawl_rewrite(trawl_scanner *scanner, const void *data, size_t size,
                                     const trawl_rewrite_options *options,
                                     trawl_on_output on_output, void *context, uint64_t *count,
                                     trawl_error *error);

/* A stream that gives rewritten text in place of matches, as soon as that text is settled. */
typedef struct trawl_rewriter trawl_rewriter;

TRAWL_API trawl_status trawl_rewriter_new(const trawl_set *set,
                                          const trawl_rewrite_options *options,
                                          trawl_rewriter **rewriter, trawl_error *error);
TRAWL_API void trawl_rewriter_free(trawl_rewriter *rewriter);
TRAWL_API trawl_status trawl_rewriter_write(trawl_rewriter *rewriter, trawl_scanner *scanner,
                                            const void *data, size_t size,
                                            trawl_on_output on_output, void *context,
                                            trawl_error *error);
TRAWL_API trawl_status trawl_rewriter_end(trawl_rewriter *rewriter, trawl_scanner *scanner,
                                          trawl_on_output on_output, void *context,
                                          trawl_error *error);

/* The matches replaced, or the runs masked, so far. */
TRAWL_API uint64_t trawl_rewriter_count(const trawl_rewriter *rewriter);

/* ---- Set files ------------------------------------------------------------------------------- */

/* A set file is versioned and checksummed. It carries the patterns themselves, so every later
 * release and every CPU can open it. Loading is safe for any bytes. */

#define TRAWL_FILE_MAGIC "\x89TRAWL\r\n"
#define TRAWL_FILE_MAGIC_BYTES 8

TRAWL_API trawl_status trawl_set_save(const trawl_set *set, trawl_on_output on_output,
                                      void *context, trawl_error *error);
TRAWL_API trawl_status trawl_set_load(const void *data, size_t size,
                                      const trawl_compile_options *options, trawl_set **set,
                                      trawl_error *error);

/* The same file, without compiling. */
TRAWL_API trawl_status trawl_list_save(const trawl_list *list, trawl_on_output on_output,
                                       void *context, trawl_error *error);
TRAWL_API trawl_status trawl_list_load(const void *data, size_t size, trawl_list **list,
                                       trawl_error *error);

#ifdef __cplusplus
}
#endif

#endif
