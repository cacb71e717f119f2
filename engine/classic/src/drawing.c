#include <inttypes.h>

#include "classic/emit.h"
#include "common/text.h"
#include "parts.h"

enum {
    MAX_STATES = 500,
    SHOWN_BYTES = 16, /* of a state's prefix */
    SHOWN_OUTPUTS = 8
};

typedef struct drawing {
    FILE *out;
    const tw_automaton *automaton;
    uint32_t first;           /* the number of this part's root */
    uint8_t path[MAX_STATES]; /* the labels from the root to the node being drawn */
} drawing;

/* Graphviz gives a meaning to backslashes and to HTML entities even between quotes. */
static void put_text(FILE *out, const uint8_t *bytes, size_t size) {
    shown_text shown = text_show_bytes(bytes, size);
    for (const char *at = shown.text; *at != '\0'; at++)
        if (*at == '&')
            fputs("&amp;", out);
        else if (*at == ' ')
            fputs("\\\\x20", out);
        else
            fprintf(out, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
}

static void put_outputs(const drawing *canvas, uint32_t output) {
    const tw_automaton *automaton = canvas->automaton;
    unsigned shown = 0;
    for (; output != TW_NO_OUTPUT; output = automaton->outputs[output].shorter) {
        const tw_key *key = &automaton->keys->items[automaton->outputs[output].key];
        do {
            if (shown == SHOWN_OUTPUTS) {
                fputs(" ...", canvas->out);
                return;
            }
            fprintf(canvas->out, "%s#%u", shown++ > 0 ? " " : "\\n", (unsigned)key->pattern);
        } while (key++->repeated);
    }
}

static void draw_from(drawing *canvas, uint32_t number) {
    FILE *out = canvas->out;
    const tw_node *node = &canvas->automaton->nodes[number];
    uint32_t name = canvas->first + number;
    size_t hidden = tw_less(node->depth, SHOWN_BYTES);
    fprintf(out, "    s%" PRIu32 " [label=\"%s", name, hidden > 0 ? "..." : "");
    put_text(out, canvas->path + hidden, node->depth - hidden);
    put_outputs(canvas, node->output);
    fputs(node->output != TW_NO_OUTPUT ? "\", peripheries=2];\n" : "\"];\n", out);
    if (node->failure != TW_ROOT_NODE) {
        fprintf(out,
                "    s%" PRIu32 " -> s%" PRIu32
                " [style=dashed, color=firebrick, constraint=false];\n",
                name, canvas->first + node->failure);
    }
    for (uint32_t child = node->children; child < node->children + node->child_count; child++) {
        canvas->path[node->depth] = canvas->automaton->labels[child];
        fprintf(out, "    s%" PRIu32 " -> s%" PRIu32 " [label=\"", name, canvas->first + child);
        put_text(out, &canvas->path[node->depth], 1);
        fputs("\"];\n", out);
        draw_from(canvas, child);
    }
}

static void draw(const classic_set *set, FILE *out) {
    static const char *const titles[] = {"exact case", "ASCII case", "Unicode case"};
    fputs("digraph automaton {\n"
          "  rankdir=LR;\n"
          "  label=\"Solid: goto edges. Dashed: failure links, except those to the root. "
          "#N: pattern N ends here.\";\n"
          "  node [shape=ellipse, width=0.5];\n",
          out);
    drawing canvas = {.out = out};
    for (const classic_part *part = set->parts; part < set->parts + set->part_count; part++) {
        /* A cluster has a frame and a title, which a plain set does without. */
        bool is_plain = set->part_count == 1 && part->case_mode == TRAWL_CASE_EXACT;
        fprintf(out, "  subgraph %s_%d {\n    label=\"%s\";\n", is_plain ? "part" : "cluster",
                (int)part->case_mode, titles[part->case_mode]);
        canvas.automaton = &part->automaton;
        draw_from(&canvas, TW_ROOT_NODE);
        canvas.first += (uint32_t)part->automaton.node_count;
        fputs("  }\n", out);
    }
    fputs("}\n", out);
}

bool classic_draw(const trawl_list *list, FILE *out, trawl_error *error) {
    classic_set *set = classic_set_with_keys(list, error);
    if (set == NULL)
        return false;
    uint64_t states = 0;
    for (size_t at = 0; at < set->part_count; at++)
        states += set->parts[at].keys.prefixes;
    bool ok = states <= MAX_STATES ? classic_set_build(set, CLASSIC_AC_FAIL, error)
                                   : classic_refuse(error, TRAWL_ERROR_LIMIT,
                                                    "the automaton has %" PRIu64
                                                    " states; the limit for a drawing is %d",
                                                    states, MAX_STATES);
    if (ok)
        draw(set, out);
    classic_parts_free(set);
    return ok;
}
