#include "plan/forms.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "network/host.h"
#include "network/ranges.h"
#include "plan/encodings.h"
#include "unicode/case.h"
#include "unicode/loose.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    PATTERNS_BETWEEN_POLLS = 16384 /* about a millisecond's work */
};

/* A pattern while its forms are made. They are made twice: to measure them, and then in place. */
typedef struct source {
    tw_forms *forms;
    size_t index;
    const uint8_t *literal;
    size_t size;
    tw_method method;
    bool caseless;
    tw_range range;
} source;

/* Where a form goes. `out` is NULL while measuring, and for a literal that stays in the list. */
typedef struct target {
    tw_group *group;
    tw_form_strings *strings;
    uint8_t *out;
} target;

static inline target target_for(const source *from, trawl_encoding text, tw_method method,
                                bool caseless) {
    size_t exception = tw_list_is_exception(from->forms->ids.list, from->index);
    tw_group *group =
        &from->forms->groups[(exception * TW_TEXT_ENCODINGS + text) * TW_METHODS + method];
    tw_form_strings *strings = &group->strings[caseless];
    return (target){group, strings, strings->bytes ? strings->bytes + strings->size : NULL};
}

static inline void add_form(const source *from, target to, trawl_encoding encoding, size_t size) {
    const tw_ids ids = from->forms->ids;
    uint32_t id = tw_id_of(ids, from->index, encoding);
    tw_form_strings *strings = to.strings;
    if (strings->items) {
        uint32_t offset = to.out ? (uint32_t)strings->size : ids.list->offsets[from->index];
        strings->items[strings->count] =
            (tw_sort_item){.offset = offset, .length = (uint32_t)size, .pattern = id};
    } else {
        to.group->boundaries |= 1u << tw_id_boundary(ids, id);
    }
    strings->count++;
    strings->size += size;
}

static void copy_lowered(uint8_t *out, const uint8_t *text, size_t size) {
    for (size_t at = 0; at < size; at++)
        out[at] = tw_lower(text[at]);
}

/* The pattern itself, to be sought in text of this encoding. */
static inline void add_own_form(const source *from, trawl_encoding text) {
    target to = target_for(from, text, from->method, from->caseless);
    size_t size = from->size;
    uint8_t unwanted[TW_MAX_RANGE_KEY_BYTES];
    if (from->method == TW_BY_UNICODE_CASE)
        size = tw_fold_text(from->literal, size, to.out);
    else if (from->method == TW_BY_LOOSE_CASE)
        size = tw_loose_read_text(from->literal, size, to.out);
    else if (from->method != TW_BY_BYTES)
        size = tw_range_key(&from->range, to.out ? to.out : unwanted);
    else if (to.out && from->caseless)
        copy_lowered(to.out, from->literal, size);
    else if (to.out)
        memcpy(to.out, from->literal, size);
    add_form(from, to, text, size);
}

/* Whether the UTF-16 form can be sought as bytes, in the same pass as the others. In ASCII case
 * that needs an ASCII literal, or half of some other character could pass for a letter. */
static bool is_utf16_plain_bytes(const source *from) {
    bool is_plain =
        from->method == TW_BY_BYTES && !tw_list_boundary(from->forms->ids.list, from->index);
    for (size_t at = 0; is_plain && from->caseless && at < from->size; at++)
        is_plain = from->literal[at] < 0x80;
    return is_plain;
}

static void add_utf16_form(const source *from, trawl_encoding encoding) {
    if (!is_utf16_plain_bytes(from)) {
        add_own_form(from, encoding);
        return;
    }
    target to = target_for(from, TRAWL_ENCODING_PLAIN, TW_BY_BYTES, from->caseless);
    size_t size =
        tw_encode_utf16(from->literal, from->size, encoding == TRAWL_ENCODING_UTF16BE, to.out);
    if (to.out && from->caseless)
        copy_lowered(to.out, to.out, size);
    add_form(from, to, encoding, size);
}

static void add_base64_forms(const source *from) {
    from->forms->has_base64 = true;
    for (unsigned form = 0; form < 2 * TW_BASE64_ALIGNMENTS; form++) {
        size_t size = tw_encode_base64(from->literal, from->size, form / 2, form % 2, NULL);
        if (!size)
            continue;
        target to = target_for(from, TRAWL_ENCODING_PLAIN, TW_BY_BYTES, false);
        if (to.out)
            tw_encode_base64(from->literal, from->size, form / 2, form % 2, to.out);
        add_form(from, to, TRAWL_ENCODING_BASE64, size);
    }
}

static inline void add_forms(tw_forms *forms, size_t index) {
    const trawl_list *list = forms->ids.list;
    const trawl_case case_mode = tw_list_case(list, index);
    const trawl_boundary boundary = tw_list_boundary(list, index);
    source from = {.forms = forms,
                   .index = index,
                   .method = case_mode == TRAWL_CASE_LOOSE     ? TW_BY_LOOSE_CASE
                             : case_mode == TRAWL_CASE_UNICODE ? TW_BY_UNICODE_CASE
                                                               : TW_BY_BYTES,
                   .caseless = case_mode != TRAWL_CASE_EXACT || boundary == TRAWL_BOUNDARY_DOMAIN};
    from.literal = tw_list_literal(list, index, &from.size);
    if (boundary == TRAWL_BOUNDARY_DOMAIN)
        from.literal = tw_host_trim(from.literal, &from.size);
    if (boundary == TRAWL_BOUNDARY_ADDRESS) {
        tw_read_range(from.literal, from.size, &from.range);
        from.method = from.range.is_ipv6 ? TW_BY_IPV6 : TW_BY_IPV4;
        from.caseless = false;
    }
    add_own_form(&from, TRAWL_ENCODING_PLAIN);
    const uint32_t encodings = tw_list_encodings(list, index);
    if (encodings & TRAWL_ENCODING_UTF16LE)
        add_utf16_form(&from, TRAWL_ENCODING_UTF16LE);
    if (encodings & TRAWL_ENCODING_UTF16BE)
        add_utf16_form(&from, TRAWL_ENCODING_UTF16BE);
    if (encodings & TRAWL_ENCODING_BASE64)
        add_base64_forms(&from);
}

static trawl_status add_all_forms(tw_forms *forms, const trawl_compile_options *options,
                                  trawl_error *error) {
    for (size_t index = 0; index < forms->ids.list->count; index++) {
        if (index % PATTERNS_BETWEEN_POLLS == 0 && tw_check_cancel(options, error) != TRAWL_OK)
            return TRAWL_STOPPED;
        add_forms(forms, index);
    }
    return TRAWL_OK;
}

static bool has_encodings(const trawl_list *list) {
    size_t kinds = list->kinds ? list->count : TW_MIN(list->count, 1);
    for (size_t index = 0; index < kinds; index++)
        if (tw_list_encodings(list, index))
            return true;
    return false;
}

trawl_status tw_forms_measure(tw_forms *forms, const trawl_list *list,
                              const trawl_compile_options *options, trawl_error *error) {
    *forms = (tw_forms){.ids = {list, has_encodings(list) ? TW_ENCODING_ID_BITS : 0}};
    trawl_status status = add_all_forms(forms, options, error);
    for (size_t at = 0; status == TRAWL_OK && at < TW_GROUPS; at++) {
        tw_group *group = &forms->groups[at];
        group->method = (tw_method)(at % TW_METHODS);
        group->encoding = (trawl_encoding)(at / TW_METHODS % TW_TEXT_ENCODINGS);
        group->is_exception = at >= TW_GROUPS / 2;
        uint64_t size = TW_MAX(group->strings[0].size, group->strings[1].size);
        if (size > TW_MAX_KEY_BYTES)
            status = tw_fail(error, TRAWL_ERROR_LIMIT,
                             "the folded and encoded patterns have %" PRIu64
                             " bytes; the limit is %" PRIu32,
                             size, TW_MAX_KEY_BYTES);
    }
    return status;
}

uint64_t tw_forms_key_bytes(const tw_forms *forms) {
    uint64_t bytes = 0;
    for (const tw_group *group = forms->groups; group < forms->groups + TW_GROUPS; group++)
        for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
            bytes += group->strings[at].size + group->strings[at].count * sizeof(tw_key);
    return bytes;
}

trawl_status tw_forms_spell(tw_forms *forms, const trawl_compile_options *options,
                            trawl_error *error) {
    for (tw_group *group = forms->groups; group < forms->groups + TW_GROUPS; group++) {
        for (size_t caseless = 0; caseless < TW_MAX_KEY_SETS; caseless++) {
            tw_form_strings *strings = &group->strings[caseless];
            if (!strings->count)
                continue;
            bool stay_in_list = group->method == TW_BY_BYTES && !caseless && !forms->ids.shift;
            strings->items = tw_table_new(strings->count * sizeof *strings->items);
            if (!stay_in_list)
                strings->bytes = tw_table_zeroed(strings->size + TW_KEY_PADDING);
            if (!strings->items || (!stay_in_list && !strings->bytes))
                return tw_fail_memory(error, "sorting the patterns");
            strings->count = strings->size = 0;
        }
    }
    return add_all_forms(forms, options, error);
}

static void free_strings(tw_form_strings *strings) {
    free(strings->items);
    free(strings->bytes);
    *strings = (tw_form_strings){0};
}

trawl_status tw_forms_take_keys(tw_forms *forms, tw_group *group, bool caseless, tw_keys *keys,
                                trawl_error *error) {
    tw_form_strings *own = &group->strings[caseless];
    const tw_strings strings = {.items = own->items,
                                .count = own->count,
                                .bytes = own->bytes ? own->bytes : forms->ids.list->bytes,
                                .size = own->size};
    trawl_status status = tw_keys_build(keys, &strings, caseless, error);
    free_strings(own);
    return status;
}

void tw_forms_free(tw_forms *forms) {
    for (tw_group *group = forms->groups; group < forms->groups + TW_GROUPS; group++)
        for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
            free_strings(&group->strings[at]);
}
