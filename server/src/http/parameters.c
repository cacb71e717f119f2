#include "http/parameters.h"

#include <common/pattern_flags.h>
#include <common/text.h>
#include <microhttpd.h>
#include <stdlib.h>

#define FIELD(member) OPTION_FIELD(parameters, member)

enum {
    MAX_GROUPS = 6
};

static bool add_tags(const option_spec *option, const char *value, void *field, failure *why) {
    (void)option;
    string_list *tags = field;
    for (size_t length;; value += length + 1) {
        length = strcspn(value, ",");
        if (length == 0) /* as from an unset variable; it would find nothing, without a word */
            return fail_argument(why, "--tags has an empty tag; leave it out to use every pattern");
        if (!string_list_add(tags, NULL, why))
            return false;
        if (!(tags->items[tags->count - 1] = strndup(value, length)))
            return fail_memory(why);
        if (!value[length])
            return true;
    }
}

static const option_spec matching_specs[] = {
    {"tags", 0, "A,B", NULL, add_tags, FIELD(tags)},
    {"decode", 0, "NAMES", NULL, option_decodings, FIELD(decode)},
    {0}};

static const option_spec scan_specs[] = {
    {"mode", 0, "all|longest|first", NULL, option_choice, FIELD(mode)},
    {"max-matches", 0, "N", NULL, option_number, FIELD(max_matches)},
    {"counts-only", 0, NULL, NULL, option_flag, FIELD(counts_only)},
    {"include-text", 0, NULL, NULL, option_flag, FIELD(include_text)},
    {"offset-unit", 0, "bytes|code-points|utf16", NULL, option_choice, FIELD(offset_unit)},
    {"max-reply-bytes", 0, "SIZE", NULL, option_size, FIELD(max_reply_bytes)},
    {0}};

static const option_spec replace_specs[] = {
    {"mode", 0, "longest|first", NULL, option_choice, FIELD(action)},
    {"replacement", 0, "TEXT", NULL, option_text, FIELD(replacement)},
    {0}};

/* The RPC calls the mask `replacement`, and the command calls it `mask`. */
static const option_spec redact_specs[] = {
    {"mask", 0, "TEXT", NULL, option_text, FIELD(replacement)},
    {"replacement", 0, "TEXT", NULL, option_text, FIELD(replacement)},
    {"masking", 0, "bytes|characters|runs", NULL, option_choice, FIELD(masking)},
    {0}};

static const option_spec exception_specs[] = {
    {"except", 0, "TEXT", NULL, option_texts, FIELD(exceptions)}, {0}};

static const option_spec page_specs[] = {
    {"page-size", 0, "N", NULL, option_number, FIELD(page_size), .most = UINT32_MAX},
    {"page-token", 0, "TOKEN", NULL, option_text, FIELD(page_token)},
    {0}};

static const option_spec detail_specs[] = {{"tag", 0, "TAG", NULL, option_text, FIELD(tag)},
                                           {"hex", 0, NULL, NULL, option_flag, FIELD(hex)},
                                           {0}};

static const option_spec version_specs[] = {
    {"expected-version", 0, "N", NULL, option_number, FIELD(expected_version)}, {0}};

typedef struct reading {
    option_group groups[MAX_GROUPS + 1];
    failure *why;
} reading;

static void choose_groups(parameters *self, unsigned takes, option_group *chosen) {
    const struct {
        unsigned takers;
        const option_spec *options;
        void *values;
    } tables[] = {{TAKES_SCAN, scan_specs, self},
                  {TAKES_REPLACE, replace_specs, self},
                  {TAKES_REDACT, redact_specs, self},
                  {TAKES_SCAN | TAKES_REPLACE | TAKES_REDACT, matching_specs, self},
                  {TAKES_LIST, pattern_meaning_specs, &self->list},
                  {TAKES_LIST, exception_specs, self},
                  {TAKES_FILE, pattern_file_specs, &self->list},
                  {TAKES_PAGE, page_specs, self},
                  {TAKES_DETAIL, detail_specs, self},
                  {TAKES_VERSION, version_specs, self}};
    for (size_t index = 0; index < sizeof tables / sizeof *tables; index++)
        if (takes & tables[index].takers)
            *chosen++ = (option_group){"", tables[index].options, tables[index].values};
}

static void refuse_unknown(const reading *self, const char *name) {
    byte_buffer known = {0};
    for (const option_group *group = self->groups; group->options; group++) {
        for (const option_spec *option = group->options; option->name; option++) {
            byte_buffer_append_string(&known, known.size > 0 ? ", " : "");
            for (const char *next = option->name; *next; next++)
                byte_buffer_append_char(&known, (char)(*next == '-' ? '_' : *next));
        }
    }
    (void)fail_argument(self->why, "the query has the unknown option '%s'; this route takes %s",
                        text_show(name).text, known.size ? byte_buffer_string(&known) : "none");
    byte_buffer_free(&known);
}

/* The tables speak of "--max-matches", where the client wrote "max_matches". */
static void respell(failure *why, const char *name) {
    size_t length = strlen(name);
    if (strncmp(why->message, "--", 2) == 0 && strlen(why->message) >= length + 2) {
        const char *rest = why->message + length + 2;
        memmove(why->message, rest, strlen(rest) + 1);
        failure_prefix(why, "%s", name);
    }
}

static enum MHD_Result read_one(void *context, enum MHD_ValueKind kind, const char *name,
                                const char *value) {
    (void)kind;
    reading *self = context;
    if ((!*name && !value) || options_set(self->groups, name, value, self->why))
        return MHD_YES;
    if (self->why->code == FAILURE_NOT_FOUND)
        refuse_unknown(self, name);
    else
        respell(self->why, name);
    return MHD_NO;
}

bool parameters_read(parameters *self, http_request *request, unsigned takes) {
    *self = (parameters){.include_text = true, .page_token = "", .tag = ""};
    if (takes & TAKES_REDACT)
        self->action = TRAWL_ACTION_REDACT;
    reading query = {.why = &request->call.failure};
    choose_groups(self, takes, query.groups);
    MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, read_one, &query);
    return rpc_ok(&request->call);
}

void parameters_free(parameters *self) {
    for (size_t index = 0; index < self->tags.count; index++)
        free((char *)self->tags.items[index]);
    string_list_free(&self->tags);
    string_list_free(&self->exceptions);
}
