/* The engine's delta table as constant arrays of the narrowest types. The states where a pattern
 * ends are numbered last, so that one comparison a byte tells whether there is a match. */
#include <inttypes.h>

#include "generate/source.h"

enum {
    LINE_COLUMNS = 88
};

typedef struct table {
    const c_source *source;
    const tw_automaton *automaton;
    uint32_t *numbers;    /* of each node */
    uint32_t *followers;  /* for each key, the key to report after it, plus 1; 0 for none */
    uint32_t quiet_count; /* states where nothing ends */
    int column;
} table;

static const char *type_for(uint64_t highest) {
    return highest <= UINT8_MAX ? "uint8_t" : highest <= UINT16_MAX ? "uint16_t" : "uint32_t";
}

static void open_array(table *writer, const char *comment, uint64_t highest, const char *name) {
    fprintf(writer->source->out, "/* %s */\nstatic const %s %s_%s", comment, type_for(highest),
            writer->source->prefix, name);
}

static void open_list(table *writer, const char *comment, uint64_t highest, const char *name) {
    open_array(writer, comment, highest, name);
    fputs("[] = {\n    ", writer->source->out);
    writer->column = 0;
}

static void put_item(table *writer, uint32_t value) {
    FILE *out = writer->source->out;
    if (writer->column > LINE_COLUMNS) {
        fputs(",\n    ", out);
        writer->column = 0;
    }
    writer->column += fprintf(out, "%s%" PRIu32, writer->column > 0 ? ", " : "", value);
}

static void close_array(table *writer) {
    fputs("\n};\n\n", writer->source->out);
}

static bool accepts(const table *writer, uint32_t node) {
    return writer->automaton->nodes[node].output != TW_NO_OUTPUT;
}

static void number_states(table *writer) {
    const tw_automaton *automaton = writer->automaton;
    for (uint32_t node = 0; node < automaton->node_count; node++)
        writer->quiet_count += !accepts(writer, node);
    uint32_t next[] = {0, writer->quiet_count};
    for (uint32_t node = 0; node < automaton->node_count; node++)
        writer->numbers[node] = next[accepts(writer, node)]++;
}

static void link_keys(table *writer) {
    const tw_output *outputs = writer->automaton->outputs;
    for (size_t output = TW_NO_OUTPUT + 1; output < writer->automaton->output_count; output++) {
        uint32_t key = outputs[output].key, shorter = outputs[output].shorter;
        for (; writer->automaton->keys->items[key].repeated; key++)
            writer->followers[key] = key + 2;
        writer->followers[key] = shorter == TW_NO_OUTPUT ? 0 : outputs[shorter].key + 1;
    }
}

static void put_row(table *writer, uint32_t node) {
    const tw_automaton *automaton = writer->automaton;
    const uint32_t *row = automaton->cells + automaton->nodes[node].state + 1;
    fputs(node == TW_ROOT_NODE ? "\n    {" : ",\n    {", writer->source->out);
    writer->column = 0;
    for (unsigned column = 0; column < automaton->keys->class_count; column++)
        put_item(writer, writer->numbers[tw_state_node(automaton, row[column])]);
    fputc('}', writer->source->out);
}

static void put_steps(table *writer) {
    const tw_automaton *automaton = writer->automaton;
    open_list(writer, "The column for each byte.", UINT8_MAX, "columns");
    for (unsigned byte = 0; byte < 256; byte++)
        put_item(writer, automaton->keys->classes[byte]);
    close_array(writer);

    open_array(writer, "The next state, by state and column.", automaton->node_count - 1, "delta");
    fprintf(writer->source->out, "[%zu][%u] = {", automaton->node_count,
            automaton->keys->class_count);
    for (int accepting = 0; accepting <= 1; accepting++) {
        for (uint32_t node = 0; node < automaton->node_count; node++)
            if (accepts(writer, node) == accepting)
                put_row(writer, node);
    }
    close_array(writer);
}

static void put_outputs(table *writer) {
    const tw_automaton *automaton = writer->automaton;
    const tw_keys *keys = automaton->keys;
    open_list(writer, "The first output of each accepting state. Outputs count from 1.",
              keys->count, "outputs");
    for (uint32_t node = 0; node < automaton->node_count; node++)
        if (accepts(writer, node))
            put_item(writer, automaton->outputs[automaton->nodes[node].output].key + 1);
    close_array(writer);

    open_array(writer, "For each output: its pattern, its length, and the next output or 0.",
               TW_MAX(keys->count, keys->longest), "chain");
    fputs("[][3] = {", writer->source->out);
    for (size_t key = 0; key < keys->count; key++) {
        fprintf(writer->source->out, "%s\n    {%u, %" PRIu32 ", %" PRIu32 "}", key > 0 ? "," : "",
                (unsigned)keys->items[key].pattern, tw_key_length(keys, key),
                writer->followers[key]);
    }
    close_array(writer);
}

void source_put_table(const c_source *source, const classic_part *part, uint32_t *scratch) {
    table writer = {.source = source,
                    .automaton = &part->automaton,
                    .numbers = scratch,
                    .followers = scratch + part->automaton.node_count};
    number_states(&writer);
    link_keys(&writer);
    put_steps(&writer);
    put_outputs(&writer);
    source_put(source, "#define @_FIRST_ACCEPTING ");
    fprintf(source->out, "%" PRIu32 "u\n\n", writer.quiet_count);
    source_put(source, SOURCE_SCAN_SIGNATURE
               "\n"
               "{\n"
               "    const unsigned char *text = (const unsigned char *)data;\n"
               "    uint_fast32_t current = state->place;\n"
               "    size_t at = 0;\n"
               "    int stop = 0;\n"
               "\n"
               "    while (at < size && stop == 0) {\n"
               "        current = $_delta[current][$_columns[text[at++]]];\n"
               "        if (current >= @_FIRST_ACCEPTING) {\n"
               "            uint64_t end = state->offset + at;\n"
               "            uint_fast32_t output = $_outputs[current - @_FIRST_ACCEPTING];\n"
               "            do {\n"
               "                stop = on_match(context, $_chain[output - 1][0],\n"
               "                    end - $_chain[output - 1][1], end);\n"
               "                output = $_chain[output - 1][2];\n"
               "            } while (output != 0 && stop == 0);\n"
               "        }\n"
               "    }\n"
               "    state->place = (uint32_t)current;\n"
               "    state->offset += at;\n"
               "    return stop;\n"
               "}\n");
}
