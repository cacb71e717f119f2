/* Loads arbitrary bytes. A fuzzer cannot guess a checksum, so the input is also tried inside a
 * correct frame: as the sections, as the section of patterns, and as a few records. */
#include "set_file_builder.h"
#include "support/problem.h"

#include <stdlib.h>
#include <string.h>

static void require(bool condition) {
    if (!condition)
        abort();
}

static void check_round_trip(const trawl_set *set) {
    buffer file = {0};
    trawl_list *again;
    require(trawl_set_save(set, buffer_collect, &file, NULL) == TRAWL_OK &&
            trawl_list_load(file.data, file.size, &again, NULL) == TRAWL_OK);
    size_t count = trawl_set_describe(set)->pattern_count;
    trawl_pattern *patterns = allocate(count, sizeof *patterns);
    for (size_t index = 0; index < count; index++) {
        patterns[index].struct_size = sizeof *patterns;
        require(trawl_list_get(trawl_set_list(set), index, &patterns[index], NULL) == TRAWL_OK);
    }
    require(list_holds(again, &(problem){patterns, count, {0}}));
    free(patterns);
    trawl_list_free(again);
    buffer_free(&file);
}

static void load(const uint8_t *data, size_t size) {
    trawl_set *set;
    trawl_error error = {0};
    trawl_status status = trawl_set_load(data, size, NULL, &set, &error);
    if (status == TRAWL_OK)
        check_round_trip(set);
    else
        require(!set && *error.message &&
                (status == TRAWL_ERROR_DAMAGED || status == TRAWL_ERROR_VERSION));
    trawl_set_free(set);
}

/* The copy has no spare room in which a read past the end could hide. */
static void seal_and_load(buffer *file) {
    seal_file(file);
    uint8_t *exact = memcpy(allocate(file->size, 1), file->data, file->size);
    load(exact, file->size);
    free(exact);
    buffer_free(file);
}

static void load_patterns(const uint8_t *data, size_t size) {
    for (uint32_t version = 1; version <= 2; version++) {
        buffer file = begin_file(version);
        put_section(&file, PATTERNS_SECTION, REQUIRED_SECTION, (view){data, size});
        seal_and_load(&file);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    load(data, size);
    buffer file = begin_file(1);
    buffer_put(&file, data, size);
    seal_and_load(&file);
    load_patterns(data, size);
    for (uint64_t count = 1; count <= 3; count++) {
        buffer content = {0};
        put_number(&content, count, 8);
        buffer_put(&content, data, size);
        load_patterns(content.data, content.size);
        buffer_free(&content);
    }
    return 0;
}
