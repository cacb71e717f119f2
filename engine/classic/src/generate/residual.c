/* What is left of Knuth-Morris-Pratt once the pattern is known. Each byte of the pattern has a
 * block that reads a byte of text and tests it. Agreement falls through to the next block, and
 * `next` has become the target of the jump that is taken otherwise. */
#include <inttypes.h>

#include "generate/source.h"

static void put_opening(const c_source *source, const tw_keys *keys) {
    source_put(source, "/* Define this to see each comparison: it gets the two indexes. */\n"
                       "#ifndef @_TRACE\n"
                       "#define @_TRACE(pattern_at, text_at) ((void)0)\n"
                       "#endif\n"
                       "\n" SOURCE_SCAN_SIGNATURE "\n"
                       "{\n"
                       "    const unsigned char *text = (const unsigned char *)data;\n"
                       "    size_t at = 0;\n"
                       "    unsigned byte;\n"
                       "    int stop = 0;\n"
                       "\n"
                       "    switch (state->place) {\n"
                       "    default: goto read_0;\n");
    for (uint32_t j = 1; j < keys->longest; j++)
        fprintf(source->out, "    case %" PRIu32 ": goto read_%" PRIu32 ";\n", j, j);
    fputs("    }\n", source->out);
}

/* Compilers warn of a label that nothing jumps to. */
static bool is_retried(const classic_part *part, uint32_t j) {
    for (uint32_t later = j + 1; later < part->keys.longest; later++)
        if (part->next[later] == (int32_t)j)
            return true;
    return false;
}

static void put_block(const c_source *source, const classic_part *part, uint32_t j) {
    FILE *out = source->out;
    uint8_t wanted = tw_key_text(&part->keys, 0)[j];
    fprintf(out,
            "\nread_%" PRIu32 ":\n"
            "    if (at == size) { state->place = %" PRIu32 "; goto done; }\n"
            "    byte = text[at++];\n",
            j, j);
    if (is_retried(part, j))
        fprintf(out, "test_%" PRIu32 ":\n", j);
    source_put(source, "    @_TRACE(");
    fprintf(out, "%" PRIu32 ", state->offset + at - 1);\n", j);
    bool either_case = part->keys.caseless && tw_is_lower(wanted);
    fprintf(out, "    if (%s != 0x%02x) goto ", either_case ? "(byte | 0x20)" : "byte", wanted);
    if (part->next[j] < 0)
        fputs("read_0; /* ", out);
    else
        fprintf(out, "test_%" PRId32 "; /* ", part->next[j]);
    source_put_quoted(source, &wanted, 1);
    fputs(" */\n", out);
}

void source_put_residual(const c_source *source, const classic_part *part) {
    uint32_t length = part->keys.longest;
    put_opening(source, &part->keys);
    for (uint32_t j = 0; j < length; j++)
        put_block(source, part, j);
    fprintf(source->out,
            "\n"
            "    stop = on_match(context, 0, state->offset + at - %" PRIu32
            ", state->offset + at);\n"
            "    if (stop == 0) goto read_%" PRId32 ";\n"
            "    state->place = %" PRId32 ";\n"
            "\n"
            "done:\n"
            "    state->offset += at;\n"
            "    return stop;\n"
            "}\n",
            length, part->next[length], part->next[length]);
}
