/* Walks the outer object and arrays of a JSON body, and leaves each value in them to jansson.
 * Giving jansson the whole body would build a tree of up to forty times its size, in one step
 * that no other call could interrupt. */
#ifndef SERVER_HTTP_JSON_READER_H
#define SERVER_HTTP_JSON_READER_H

#include "rpc/rpc.h"

#include <jansson.h>

typedef struct json_reader {
    rpc_call *call; /* which is paced, and fails for what is malformed */
    piece text;
    size_t offset;
} json_reader;

/* Each of these two reads one value. */
typedef bool json_member_reader(json_reader *self, const char *key, void *context);
typedef bool json_item_reader(json_reader *self, size_t index, void *context);

/* Reads the whole text, which must be one object. */
bool json_read_object(json_reader *self, json_member_reader *read_member, void *context);

bool json_read_array(json_reader *self, const char *key, json_item_reader *read_item,
                     void *context);

/* Appends the bytes of a string. */
bool json_read_string(json_reader *self, byte_buffer *out);

/* Any value of up to `max_bytes`, for json_decref. NULL on failure. */
json_t *json_read_value(json_reader *self, size_t max_bytes);

#endif
