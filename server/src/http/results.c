#include "http/results.h"

#include "codec/matches.h"
#include "codec/reader.h"

#include <common/json_fields.h>
#include <common/names.h>
#include <common/text.h>
#include <inttypes.h>
#include <wire/convert.h>

enum {
    FIELD_NUMBERS = 10,
    ENTRY_WORK = 512,
    CHECKED_BYTES = 64 << 10,
    /* The most that these take, which is kept free for them: */
    BARE_RESULT_BYTES = 84, /* a result that lists nothing */
    TRAILER_BYTES = 96      /* the set's id, and the brackets around the results */
};

/* A message's fields by their numbers; a field that is absent is 0, and empty. */
typedef struct fields {
    uint64_t value[FIELD_NUMBERS];
    piece bytes[FIELD_NUMBERS];
} fields;

typedef struct transcript {
    http_request *request;
    const parameters *asked;
    byte_buffer *out;
    size_t room; /* the size up to which `out` takes matches */
    bool full;   /* and stays so, since documents share the room in order */
} transcript;

/* The message is our own, so it is sound, and it lies in one piece. */
static bool next_field(rope *message, field *next) {
    failure ignored;
    ignored.code = FAILURE_NONE;
    return message->size > 0 && field_read(message, next, &ignored);
}

static void note_field(fields *self, field *next) {
    if (next->number < FIELD_NUMBERS) {
        self->value[next->number] = next->value;
        self->bytes[next->number] = rope_peek(&next->bytes);
    }
}

static fields fields_of(rope message) {
    fields found = {0};
    for (field next; next_field(&message, &next);)
        note_field(&found, &next);
    return found;
}

static rope response_of(http_request *request) {
    return rope_of_bytes(request->call.output.data, request->call.output.size);
}

static void append_bytes(byte_buffer *out, const char *key, piece bytes) {
    byte_buffer_append_char(out, ',');
    json_append_bytes(out, key, bytes.size > 0 ? (const void *)bytes.data : "", bytes.size);
}

static void append_match(const transcript *self, const fields *match) {
    byte_buffer *out = self->out;
    json_append_number(out, "{\"pattern\":", match->value[MATCH_PATTERN]);
    json_append_number(out, ",\"start\":", match->value[MATCH_START]);
    json_append_number(out, ",\"end\":", match->value[MATCH_END]);
    if (self->asked->offset_unit != TRAWL_UNIT_BYTES) {
        json_append_number(out, ",\"char_start\":", match->value[MATCH_CHAR_START]);
        json_append_number(out, ",\"char_end\":", match->value[MATCH_CHAR_END]);
    }
    if (self->asked->include_text)
        append_bytes(out, "text", match->bytes[MATCH_TEXT]);
    append_bytes(out, "label", match->bytes[MATCH_LABEL]);
    uint8_t encoding = wire_encoding_from_number((unsigned)match->value[MATCH_ENCODING]);
    if (encoding)
        json_append_text(out, ",\"encoding\":", name_of_bit(&encoding_names, encoding));
    byte_buffer_append_char(out, '}');
}

static void append_count(byte_buffer *out, const fields *count) {
    json_append_number(out, "{\"pattern\":", count->value[COUNT_PATTERN]);
    json_append_number(out, ",\"count\":", count->value[COUNT_COUNT]);
    append_bytes(out, "label", count->bytes[COUNT_LABEL]);
    byte_buffer_append_char(out, '}');
}

/* Returns false, and appends nothing, if there is no room. */
static bool append_entry(transcript *self, const field *entry, bool is_first) {
    if (self->full)
        return false;
    size_t before = self->out->size;
    fields members = fields_of(entry->bytes);
    if (!is_first)
        byte_buffer_append_char(self->out, ',');
    if (entry->number == RESULT_COUNTS)
        append_count(self->out, &members);
    else
        append_match(self, &members);
    self->full = self->out->size > self->room;
    if (self->full)
        self->out->size = before;
    return !self->full;
}

/* Opens an object with the members that ScanResponse and ScanResult share. */
static fields append_result(transcript *self, rope result) {
    byte_buffer *out = self->out;
    byte_buffer_append_string(out, self->asked->counts_only ? "{\"counts\":[" : "{\"matches\":[");
    size_t first = out->size;
    fields totals = {0};
    bool left_out = false;
    for (field next; next_field(&result, &next);) {
        if (next.number != RESULT_MATCHES && next.number != RESULT_COUNTS)
            note_field(&totals, &next);
        else if (!append_entry(self, &next, out->size == first))
            left_out = true;
        if (!rpc_pace(&self->request->call, ENTRY_WORK + next.bytes.size))
            break;
    }
    json_append_number(out, "],\"match_count\":", totals.value[RESULT_MATCH_COUNT]);
    bool truncated = left_out || totals.value[RESULT_TRUNCATED];
    byte_buffer_append_string(out, truncated ? ",\"truncated\":true" : ",\"truncated\":false");
    byte_buffer_append_string(out, totals.value[RESULT_STOPPED_EARLY] ? ",\"stopped_early\":true"
                                                                      : ",\"stopped_early\":false");
    return totals;
}

static void keep_room_for(transcript *self, size_t results) {
    size_t limit = self->asked->max_reply_bytes;
    size_t reserved = TRAILER_BYTES + results * BARE_RESULT_BYTES + self->request->warnings.size;
    self->room = limit > reserved ? limit - reserved : 0;
}

static void finish(const transcript *self, piece set_id) {
    append_bytes(self->out, "set_id", set_id);
    request_reply_json(self->request);
}

void results_reply_scan(http_request *request, const parameters *asked) {
    transcript self = {.request = request, .asked = asked, .out = &request->json};
    keep_room_for(&self, 1);
    fields totals = append_result(&self, response_of(request));
    finish(&self, totals.bytes[RESULT_SET_ID]);
}

void results_reply_batch(http_request *request, const parameters *asked, size_t documents) {
    transcript self = {.request = request, .asked = asked, .out = &request->json};
    byte_buffer_append_string(self.out, "{\"results\":[");
    rope response = response_of(request);
    fields trailer = {0};
    for (field next; rpc_ok(&request->call) && next_field(&response, &next);) {
        if (next.number != BATCH_RESULTS) {
            note_field(&trailer, &next);
            continue;
        }
        keep_room_for(&self, documents--);
        append_result(&self, next.bytes);
        byte_buffer_append_string(self.out, documents > 0 ? "}," : "}");
    }
    byte_buffer_append_char(self.out, ']');
    finish(&self, trailer.bytes[BATCH_SET_ID]);
    if (self.out->size > asked->max_reply_bytes)
        (void)fail(&request->call.failure, RESOURCE_EXHAUSTED,
                   "a result for each of the documents takes %zu bytes, but the limit is %" PRIu64
                   " (max_reply_bytes, or --max-reply-bytes)",
                   self.out->size, asked->max_reply_bytes);
}

static bool is_utf8(rpc_call *call, piece text) {
    while (text.size > 0) {
        size_t sound =
            text_utf8_prefix(text.data, text.size < CHECKED_BYTES ? text.size : CHECKED_BYTES);
        if (sound == 0 || !rpc_pace(call, sound))
            return false;
        text = (piece){text.data + sound, text.size - sound};
    }
    return true;
}

void results_reply_text(http_request *request) {
    fields response = fields_of(response_of(request));
    http_reply *reply = &request->reply;
    reply->body = response.bytes[REPLACE_DATA];
    reply->type = is_utf8(&request->call, reply->body) ? "text/plain; charset=utf-8"
                                                       : "application/octet-stream";
    reply->match_count = response.value[RESULT_MATCH_COUNT];
    piece id = response.bytes[RESULT_SET_ID];
    snprintf(reply->set_id, sizeof reply->set_id, "%.*s", (int)id.size, id.data);
}
