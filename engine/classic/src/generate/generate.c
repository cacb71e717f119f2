/* What can be generated, and the interface that both kinds of matcher have. */
#include <inttypes.h>
#include <stdlib.h>

#include "classic/emit.h"
#include "common/text.h"
#include "generate/source.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Past the last two, compilers take minutes or gigabytes. */
enum {
    MAX_PREFIX_BYTES = 40,
    MAX_RESIDUAL_BYTES = 2048,
    MAX_TABLE_CELLS = 1 << 22
};

static const char interface[] =
    " *\n"
    " * It is C99, calls no library, allocates nothing and has no writable data of its own.\n"
    " * For the declarations alone, define @_DECLARATIONS_ONLY and include this file.\n"
    " */\n"
    "#ifndef @_DECLARED\n"
    "#define @_DECLARED\n"
    "\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n"
    "\n"
    "#ifdef __cplusplus\n"
    "extern \"C\" {\n"
    "#endif\n"
    "\n"
    "/* The position in one input. */\n"
    "typedef struct $_state {\n"
    "    uint64_t offset; /* the bytes read so far */\n"
    "    uint32_t place;  /* private */\n"
    "} $_state;\n"
    "\n"
    "/* Gets a pattern's index and half-open offsets into the whole input. Returns 0 to go on. */\n"
    "typedef int (*$_on_match)(void *context, uint32_t pattern, uint64_t start, uint64_t end);\n"
    "\n"
    "/* Begins an input. */\n"
    "void $_init($_state *state);\n"
    "\n"
    "/* Reads the next chunk and reports every occurrence that ends in it, by end, then start,\n"
    " * then index. Returns 0, or else at once what on_match returned. Then state->offset is that\n"
    " * match's end, and a scan can go on from there, without other matches that end there. "
    "*/\n" SOURCE_SCAN_SIGNATURE ";\n"
    "\n"
    "#ifdef __cplusplus\n"
    "}\n"
    "#endif\n"
    "\n"
    "#endif\n"
    "\n"
    "#ifndef @_DECLARATIONS_ONLY\n"
    "\n"
    "void $_init($_state *state)\n"
    "{\n"
    "    state->offset = 0;\n"
    "    state->place = 0;\n"
    "}\n"
    "\n";

static bool check_prefix(const char *prefix, trawl_error *error) {
    size_t length = strlen(prefix);
    if (strspn(prefix, LETTERS) > 0 && strspn(prefix, LETTERS "0123456789_") == length &&
        length <= MAX_PREFIX_BYTES)
        return true;
    return classic_refuse(error, TRAWL_ERROR_ARGUMENT,
                          "the prefix must be a letter and then letters, digits or _, %d at most, "
                          "not '%s'",
                          MAX_PREFIX_BYTES, text_show(prefix).text);
}

static const char *unsupported_option(const trawl_pattern *pattern, trawl_case first_case) {
    if (pattern_advanced_option(pattern) != NULL)
        return pattern_advanced_option(pattern);
    if (pattern->case_mode == TRAWL_CASE_UNICODE)
        return "Unicode case (-i, or a case column); it can ignore ASCII case (--ascii-case)";
    if (pattern->boundary != TRAWL_BOUNDARY_NONE) {
        return pattern->boundary == TRAWL_BOUNDARY_WORD ? "a word boundary (-w)"
                                                        : "a line boundary (-x)";
    }
    return pattern->case_mode != first_case
               ? "exact and ASCII case in one list; generate a matcher for each"
               : NULL;
}

static bool check_patterns(const trawl_list *list, trawl_error *error) {
    size_t count = trawl_list_count(list);
    trawl_case first_case = pattern_at(list, 0).case_mode;
    for (size_t index = 0; index < count; index++) {
        trawl_pattern pattern = pattern_at(list, index);
        const char *option = unsupported_option(&pattern, first_case);
        if (option != NULL) {
            return classic_refuse(error, TRAWL_ERROR_PATTERN,
                                  "pattern %zu: generated code does not support %s", index, option);
        }
    }
    return count > 0 ||
           classic_refuse(error, TRAWL_ERROR_ARGUMENT, "the list has no patterns to generate from");
}

static bool check_size(const tw_keys *keys, trawl_error *error) {
    if (keys->count == 1 && keys->longest > MAX_RESIDUAL_BYTES) {
        return classic_refuse(error, TRAWL_ERROR_LIMIT,
                              "the pattern is too large to generate: it has %" PRIu32
                              " bytes; the limit is %d",
                              keys->longest, MAX_RESIDUAL_BYTES);
    }
    uint64_t cells = keys->prefixes * keys->class_count;
    return cells <= MAX_TABLE_CELLS ||
           classic_refuse(error, TRAWL_ERROR_LIMIT,
                          "the table is too large to generate: %" PRIu64 " states by %u columns "
                          "are %" PRIu64 " cells; the limit is %d",
                          keys->prefixes, keys->class_count, cells, MAX_TABLE_CELLS);
}

static void put_heading(const c_source *source, const classic_set *set) {
    FILE *out = source->out;
    fprintf(out, "/* Written by `trawl generate`. It finds these patterns%s:\n *\n",
            set->parts[0].keys.caseless ? ", ignoring the case of A to Z" : "");
    for (size_t index = 0; index < trawl_list_count(set->list); index++) {
        trawl_pattern pattern = pattern_at(set->list, index);
        fprintf(out, " * %5zu  ", index);
        source_put_quoted(source, pattern.literal, pattern.literal_size);
        if (pattern.label != NULL) {
            fputs(", labelled ", out);
            source_put_quoted(source, pattern.label, strlen(pattern.label));
        }
        fputc('\n', out);
    }
    source_put(source, interface);
}

static bool put_matcher(const c_source *source, classic_set *set, trawl_error *error) {
    const classic_part *part = &set->parts[0];
    bool is_single = part->keys.count == 1;
    if (!classic_set_build(set, is_single ? CLASSIC_KMP : CLASSIC_AC_OPT, error))
        return false;
    uint32_t *scratch = calloc(part->keys.prefixes + part->keys.count, sizeof *scratch);
    if (scratch == NULL)
        return classic_out_of_memory(error);
    put_heading(source, set);
    if (is_single)
        source_put_residual(source, part);
    else
        source_put_table(source, part, scratch);
    source_put(source, "\n#endif\n");
    free(scratch);
    return true;
}

bool classic_generate(const trawl_list *list, const char *prefix, FILE *out, trawl_error *error) {
    if (!check_prefix(prefix, error) || !check_patterns(list, error))
        return false;
    classic_set *set = classic_set_with_keys(list, error);
    bool ok = set != NULL && check_size(&set->parts[0].keys, error) &&
              put_matcher(&(c_source){out, prefix}, set, error);
    classic_parts_free(set);
    return ok;
}
