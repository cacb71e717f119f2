/* From patterns to the strings that are searched for. A pattern has one form, and more for its
 * encodings. Forms that are sought in the same text in the same way make a group. */
#ifndef TRAWL_PLAN_FORMS_H
#define TRAWL_PLAN_FORMS_H

#include "keys/keys.h"
#include "plan/ids.h"
#include "text/boundary.h"

typedef enum tw_method {
    TW_BY_BYTES, /* exact and ASCII case */
    TW_BY_UNICODE_CASE,
    TW_BY_LOOSE_CASE,
    TW_BY_IPV4,
    TW_BY_IPV6,
    TW_METHODS
} tw_method;

enum {
    TW_TEXT_ENCODINGS = TRAWL_ENCODING_UTF16BE + 1,
    TW_GROUPS = 2 * TW_TEXT_ENCODINGS * TW_METHODS
};

/* The exact, or the caseless, forms of a group. */
typedef struct tw_form_strings {
    size_t count;
    uint64_t size;
    tw_sort_item *items;
    uint8_t *bytes; /* NULL if they are the list's own */
} tw_form_strings;

typedef struct tw_group {
    bool is_exception;
    trawl_encoding encoding; /* of the text: plain, or UTF-16 that a view turns into UTF-8 */
    tw_method method;
    tw_boundaries boundaries; /* those that its hits must be tested for; 0 if it is empty */
    tw_form_strings strings[TW_MAX_KEY_SETS];
} tw_group;

/* The groups of exceptions come last. */
typedef struct tw_forms {
    tw_ids ids;
    bool has_base64;
    tw_group groups[TW_GROUPS];
} tw_forms;

/* Counts and measures the forms, and allocates nothing. */
trawl_status tw_forms_measure(tw_forms *forms, const trawl_list *list,
                              const trawl_compile_options *options, trawl_error *error);

/* The least that the keys of the measured forms will take. */
uint64_t tw_forms_key_bytes(const tw_forms *forms);

/* Spells the measured forms out. They must be freed even if this fails. */
trawl_status tw_forms_spell(tw_forms *forms, const trawl_compile_options *options,
                            trawl_error *error);

/* Turns a group's exact or caseless strings, of which there are some, into keys. */
trawl_status tw_forms_take_keys(tw_forms *forms, tw_group *group, bool caseless, tw_keys *keys,
                                trawl_error *error);

void tw_forms_free(tw_forms *forms);

#endif
