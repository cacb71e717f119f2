#include "service/intake.h"

#include "codec/reader.h"
#include "codec/unpack.h"
#include "sets/list_limits.h"

#include <common/text.h>
#include <inttypes.h>
#include <wire/buffers.h>
#include <wire/convert.h>

enum {
    LIST_PATTERNS = 1,
    LIST_NAME = 2,
    UPLOAD_PATTERN_COUNT = 3
};

enum {
    UPDATE_NAME = 1,
    UPDATE_ADD = 2,
    UPDATE_REMOVE = 3,
    UPDATE_EXPECTED_VERSION = 4
};

enum {
    PATTERN_PARTS = 4, /* that can each be as long as --max-pattern-bytes */
    PATTERN_OVERHEAD_BYTES = 4,
    FIELD_WORK = 256
};

/* Checks the pattern that is to have this index, and counts its bytes against the budget. */
static bool admit(intake *self, const trawl_pattern *pattern, size_t index, failure *why) {
    const limits *bounds = self->service->bounds;
    size_t bytes = PATTERN_OVERHEAD_BYTES;
    if (!check_pattern(bounds, pattern, &bytes, why) ||
        !check_pattern_count(bounds, index + 1, why))
        return false;
    if (!budget_take(&self->service->list_bytes, bytes, bounds->set_memory))
        return fail(why, RESOURCE_EXHAUSTED,
                    "this list's %zu bytes and those of the others that wait to be compiled pass "
                    "the limit of %" PRIu64 " (--max-set-memory)",
                    self->bytes + bytes, bounds->set_memory);
    self->bytes += bytes;
    return true;
}

bool intake_adopt(intake *self, trawl_list **slot, trawl_list *list, failure *why) {
    trawl_list_free(*slot);
    *slot = list;
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    for (size_t index = 0; trawl_list_get(list, index, &pattern, NULL) == TRAWL_OK; index++) {
        if (!admit(self, &pattern, index, why)) {
            failure_prefix(why, "patterns[%zu]: ", index);
            return false;
        }
    }
    return true;
}

static bool keep(intake *self, trawl_list *list, const trawl_pattern *pattern, failure *why) {
    if (!admit(self, pattern, trawl_list_count(list), why))
        return false;
    trawl_error error;
    return trawl_list_add(list, pattern, &error) == TRAWL_OK || fail_engine(why, &error);
}

static bool keep_pattern(intake *self, rope encoded, failure *why) {
    size_t most = PATTERN_PARTS * self->service->bounds->pattern_bytes + SMALL_MESSAGE_BYTES;
    if (encoded.size > most)
        return check_pattern_part(self->service->bounds, "the pattern", encoded.size, why);
    Trawl__V1__Pattern *message =
        unpack_checked(&trawl__v1__pattern__descriptor, encoded, most, why);
    if (!message)
        return false;
    trawl_pattern pattern;
    trawl_error error;
    bool kept = wire_pattern_from_message(message, &pattern, &error)
                    ? keep(self, self->patterns, &pattern, why)
                    : fail_engine(why, &error);
    wire_free(message);
    return kept;
}

static bool keep_removal(intake *self, rope literal, failure *why) {
    byte_buffer copy = {0};
    if (!byte_buffer_reserve(&copy, literal.size))
        return fail_memory(why);
    rope_copy(literal, copy.data);
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    pattern.literal = copy.data;
    pattern.literal_size = literal.size;
    bool kept = keep(self, self->removals, &pattern, why);
    byte_buffer_free(&copy);
    return kept;
}

static bool read_entry(intake *self, const field *next, const char *name, const trawl_list *list,
                       failure *why) {
    if (!field_expect(next, WIRE_BYTES, name, why))
        return false;
    if ((list == self->removals ? keep_removal : keep_pattern)(self, next->bytes, why))
        return true;
    failure_prefix(why, "%s[%zu]: ", name, trawl_list_count(list));
    return false;
}

static bool read_list_field(intake *self, const field *next, failure *why) {
    if (next->number == LIST_PATTERNS)
        return read_entry(self, next, "patterns", self->patterns, why);
    if (next->number == UPLOAD_PATTERN_COUNT && next->type == WIRE_VARINT)
        self->expected_count = next->value;
    return next->number != LIST_NAME ||
           field_copy_string(next, "name", self->name, sizeof self->name, why);
}

static bool read_update_field(intake *self, const field *next, failure *why) {
    switch (next->number) {
    case UPDATE_NAME:
        return field_copy_string(next, "name", self->name, sizeof self->name, why);
    case UPDATE_ADD:
        return read_entry(self, next, "add", self->patterns, why);
    case UPDATE_REMOVE:
        return read_entry(self, next, "remove", self->removals, why);
    case UPDATE_EXPECTED_VERSION:
        self->expected_version = next->value;
        return field_expect(next, WIRE_VARINT, "expected_version", why);
    default:
        return true;
    }
}

static bool read_fields(intake *self, rope message,
                        bool (*read_field)(intake *, const field *, failure *)) {
    failure *why = rpc_failure(self->call);
    for (field next; message.size > 0;)
        if (!field_read(&message, &next, why) || !read_field(self, &next, why) ||
            !rpc_pace(self->call, FIELD_WORK + next.bytes.size))
            return false;
    return true;
}

bool intake_open(intake *self, rpc_call *call, matcher *service) {
    *self = (intake){.call = call, .service = service};
    self->has_slot = budget_take(&service->compiles, 1, service->bounds->compiles);
    if (!self->has_slot)
        return fail(rpc_failure(call), RESOURCE_EXHAUSTED,
                    "%" PRIu64 " compiles are in progress, which is the limit (--max-compiles)",
                    service->bounds->compiles);
    return (trawl_list_new(&self->patterns, NULL) == TRAWL_OK &&
            trawl_list_new(&self->removals, NULL) == TRAWL_OK) ||
           fail_memory(rpc_failure(call));
}

bool intake_read_list(intake *self, rpc_call *call, matcher *service) {
    failure *why = rpc_failure(call);
    rope message;
    if (!intake_open(self, call, service) || !rpc_read(call, &message))
        return rpc_ok(call); /* an upload without messages is an empty list */
    if (!read_fields(self, message, read_list_field) ||
        (*self->name && !name_check(self->name, "name", why)))
        return false;
    char first[sizeof self->name];
    memcpy(first, self->name, sizeof first);
    while (rpc_read(call, &message) && read_fields(self, message, read_list_field)) {
        if (*self->name && strcmp(self->name, first) != 0)
            return fail(why, INVALID_ARGUMENT, "name is '%s', but the first message had '%s'",
                        text_show(self->name).text, first);
        memcpy(self->name, first, sizeof first);
    }
    size_t count = trawl_list_count(self->patterns);
    if (self->expected_count != 0 && self->expected_count != count)
        return fail(why, DATA_LOSS, "pattern_count is %" PRIu64 ", but %zu patterns arrived",
                    self->expected_count, count);
    return rpc_ok(call);
}

bool intake_read_update(intake *self, rpc_call *call, matcher *service) {
    rope message;
    return intake_open(self, call, service) && rpc_read(call, &message) &&
           read_fields(self, message, read_update_field) &&
           name_check(self->name, "name", rpc_failure(call)) && !rpc_read(call, &message) &&
           rpc_ok(call);
}

void intake_close(intake *self) {
    trawl_list_free(self->patterns);
    trawl_list_free(self->removals);
    budget_return(&self->service->list_bytes, self->bytes);
    budget_return(&self->service->compiles, self->has_slot);
}
