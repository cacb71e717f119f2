#include "wire/convert.h"

#include <assert.h>
#include <stdio.h>

/* Each wire enum is the engine's enum plus one, with 0 as a second name for the default. */
static int enum_to_wire(int value) {
    return value ? value + 1 : 0;
}

static int enum_from_wire(int value) {
    return value ? value - 1 : 0;
}

static bool check_enum(const char *field, int value, const ProtobufCEnumDescriptor *type,
                       trawl_error *error) {
    if (value >= 0 && (unsigned)value < type->n_values)
        return true;
    error->status = TRAWL_ERROR_ARGUMENT;
    (void)snprintf(error->message, sizeof error->message, "%s is %d, but %s goes from 0 to %u",
                   field, value, type->short_name, type->n_values - 1);
    return false;
}

static bool refuse(const char *reason, trawl_error *error) {
    error->status = TRAWL_ERROR_ARGUMENT;
    (void)snprintf(error->message, sizeof error->message, "%s", reason);
    return false;
}

/* Encodings and decodings are bits in the engine and lists on the wire, where the value N is the
 * bit 1 << (N - 1). A message owns no memory, so the list for each set of bits is kept here. */
static const int lists_of_bits[16][4] = {
    {0}, {1},    {2},    {1, 2},    {3},    {1, 3},    {2, 3},    {1, 2, 3},
    {4}, {1, 4}, {2, 4}, {1, 2, 4}, {3, 4}, {1, 3, 4}, {2, 3, 4}, {1, 2, 3, 4}};

static void *bits_to_wire(uint64_t bits, size_t *count) {
    assert(bits < sizeof lists_of_bits / sizeof *lists_of_bits);
    *count = (size_t)__builtin_popcountll(bits);
    return (void *)lists_of_bits[bits];
}

static bool bits_from_wire(const char *field, const void *list, size_t count,
                           const ProtobufCEnumDescriptor *type, uint64_t *bits,
                           trawl_error *error) {
    *bits = 0;
    for (const int *value = list; count > 0; value++, count--) {
        if (*value < 1 || (unsigned)*value >= type->n_values) {
            error->status = TRAWL_ERROR_ARGUMENT;
            (void)snprintf(error->message, sizeof error->message,
                           "%s has %d, but %s goes from 1 to %u", field, *value, type->short_name,
                           type->n_values - 1);
            return false;
        }
        *bits |= (uint64_t)1 << (*value - 1);
    }
    return true;
}

/* protobuf-c gives NULL for empty bytes, which the engine would read as no replacement. */
static const void *present(ProtobufCBinaryData bytes) {
    return bytes.len ? (const void *)bytes.data : "";
}

void wire_pattern_to_message(const trawl_pattern *pattern, Trawl__V1__Pattern *message) {
    trawl__v1__pattern__init(message);
    message->literal = (ProtobufCBinaryData){pattern->literal_size, (uint8_t *)pattern->literal};
    message->case_mode = enum_to_wire(pattern->case_mode);
    message->boundary = enum_to_wire(pattern->boundary);
    if (pattern->label)
        message->label = (char *)pattern->label;
    message->tags = (char **)pattern->tags;
    message->n_tags = pattern->tag_count;
    message->exception = pattern->exception != 0;
    message->encodings = bits_to_wire(pattern->encodings, &message->n_encodings);
    if (pattern->replacement) {
        message->optional_replacement_case = TRAWL__V1__PATTERN__OPTIONAL_REPLACEMENT_REPLACEMENT;
        message->replacement =
            (ProtobufCBinaryData){pattern->replacement_size, (uint8_t *)pattern->replacement};
    }
}

void wire_pattern_guard(Trawl__V1__Pattern *message) {
    if (message->exception || message->n_encodings > 0) {
        message->guarded_literal = message->literal;
        message->literal = (ProtobufCBinaryData){0, NULL};
    }
}

static bool check_guard(const Trawl__V1__Pattern *message, trawl_error *error) {
    if (message->guarded_literal.len == 0)
        return true;
    if (message->literal.len > 0)
        return refuse("literal and guarded_literal are both set: give one", error);
    if (message->base.n_unknown_fields == 0)
        return true;
    error->status = TRAWL_ERROR_ARGUMENT;
    (void)snprintf(error->message, sizeof error->message,
                   "the guarded pattern has field %u, which this server does not know",
                   (unsigned)message->base.unknown_fields[0].tag);
    return false;
}

bool wire_pattern_from_message(const Trawl__V1__Pattern *message, trawl_pattern *pattern,
                               trawl_error *error) {
    uint64_t encodings;
    if (!check_guard(message, error) ||
        !bits_from_wire("encodings", message->encodings, message->n_encodings,
                        &trawl__v1__encoding__descriptor, &encodings, error) ||
        !check_enum("case_mode", message->case_mode, &trawl__v1__case_mode__descriptor, error) ||
        !check_enum("boundary", message->boundary, &trawl__v1__boundary__descriptor, error))
        return false;
    *pattern = (trawl_pattern)TRAWL_PATTERN_INIT;
    ProtobufCBinaryData literal =
        message->guarded_literal.len > 0 ? message->guarded_literal : message->literal;
    pattern->literal = present(literal);
    pattern->literal_size = literal.len;
    pattern->exception = message->exception != 0;
    pattern->encodings = (uint32_t)encodings;
    pattern->case_mode = enum_from_wire(message->case_mode);
    pattern->boundary = enum_from_wire(message->boundary);
    pattern->label = message->label;
    pattern->tags = (const char *const *)message->tags;
    pattern->tag_count = message->n_tags;
    if (message->optional_replacement_case) {
        pattern->replacement = present(message->replacement);
        pattern->replacement_size = message->replacement.len;
    }
    return true;
}

void wire_scan_options_to_message(const trawl_scan_options *options,
                                  Trawl__V1__ScanOptions *message) {
    trawl__v1__scan_options__init(message);
    message->mode = enum_to_wire(options->mode);
    message->offset_unit = enum_to_wire(options->unit);
    message->max_matches = options->max_matches;
    message->decode = bits_to_wire(options->decode, &message->n_decode);
    message->tags = (char **)options->tags;
    message->n_tags = options->tag_count;
}

bool wire_scan_options_from_message(const Trawl__V1__ScanOptions *message,
                                    trawl_scan_options *options, trawl_error *error) {
    if (!check_enum("mode", message->mode, &trawl__v1__match_mode__descriptor, error) ||
        !check_enum("offset_unit", message->offset_unit, &trawl__v1__offset_unit__descriptor,
                    error))
        return false;
    *options = (trawl_scan_options)TRAWL_SCAN_OPTIONS_INIT;
    options->mode = enum_from_wire(message->mode);
    options->unit = enum_from_wire(message->offset_unit);
    options->max_matches = message->max_matches;
    options->tags = (const char *const *)message->tags;
    options->tag_count = message->n_tags;
    return bits_from_wire("decode", message->decode, message->n_decode,
                          &trawl__v1__decoding__descriptor, &options->decode, error);
}

void wire_rewrite_options_to_message(const trawl_rewrite_options *options,
                                     Trawl__V1__ReplaceOptions *message) {
    trawl__v1__replace_options__init(message);
    message->redact = options->action == TRAWL_ACTION_REDACT;
    if (options->action == TRAWL_ACTION_REPLACE_FIRST)
        message->mode = TRAWL__V1__MATCH_MODE__MATCH_MODE_FIRST;
    message->masking = enum_to_wire(options->masking);
    message->decode = bits_to_wire(options->decode, &message->n_decode);
    message->tags = (char **)options->tags;
    message->n_tags = options->tag_count;
    if (options->replacement) {
        message->optional_replacement_case =
            TRAWL__V1__REPLACE_OPTIONS__OPTIONAL_REPLACEMENT_REPLACEMENT;
        message->replacement =
            (ProtobufCBinaryData){options->replacement_size, (uint8_t *)options->replacement};
    }
}

bool wire_rewrite_options_from_message(const Trawl__V1__ReplaceOptions *message,
                                       trawl_rewrite_options *options, trawl_error *error) {
    if (!check_enum("mode", message->mode, &trawl__v1__match_mode__descriptor, error) ||
        !check_enum("masking", message->masking, &trawl__v1__masking__descriptor, error))
        return false;
    bool all = message->mode == TRAWL__V1__MATCH_MODE__MATCH_MODE_ALL;
    if (message->redact && message->mode && !all)
        return refuse("mode must be MATCH_MODE_ALL or unset when redact is true", error);
    if (!message->redact && all)
        return refuse("mode is MATCH_MODE_ALL, but overlapping matches cannot be replaced: use "
                      "MATCH_MODE_LONGEST, MATCH_MODE_FIRST or redact",
                      error);
    *options = (trawl_rewrite_options)TRAWL_REWRITE_OPTIONS_INIT;
    if (message->redact)
        options->action = TRAWL_ACTION_REDACT;
    else if (message->mode == TRAWL__V1__MATCH_MODE__MATCH_MODE_FIRST)
        options->action = TRAWL_ACTION_REPLACE_FIRST;
    options->masking = enum_from_wire(message->masking);
    options->tags = (const char *const *)message->tags;
    options->tag_count = message->n_tags;
    if (message->optional_replacement_case) {
        options->replacement = present(message->replacement);
        options->replacement_size = message->replacement.len;
    }
    return bits_from_wire("decode", message->decode, message->n_decode,
                          &trawl__v1__decoding__descriptor, &options->decode, error);
}
