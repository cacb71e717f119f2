#include "remote/sets/output.h"

#include "base/messages.h"
#include "common/json_fields.h"
#include "common/names.h"
#include "common/text.h"

#include <inttypes.h>
#include <stdio.h>

static const char *source_name(const trawl_client_set_info *info) {
    static const char *const names[] = {"unknown", "cache", "memory", "stored", "file"};
    return names[info->source];
}

static void print_object(byte_buffer *line) {
    printf("%s}\n", byte_buffer_string(line));
    byte_buffer_free(line);
}

void sets_print_json(const trawl_client_set_info *info, bool with_change) {
    byte_buffer line = {0};
    json_append_text(&line, "{\"id\":", info->id);
    json_append_text(&line, ",\"name\":", info->name);
    json_append_number(&line, ",\"version\":", info->version);
    json_append_number(&line, ",\"pattern_count\":", info->pattern_count);
    json_append_number(&line, ",\"bytes\":", info->bytes);
    json_append_number(&line, ",\"max_match_bytes\":", info->max_match_bytes);
    json_append_text(&line, ",\"source\":", source_name(info));
    json_append_text(&line, ",\"strategy\":", info->strategy);
    json_append_text(&line, ",\"strategy_reason\":", info->reason);
    if (with_change) {
        json_append_number(&line, ",\"added\":", info->added);
        json_append_number(&line, ",\"removed\":", info->removed);
    }
    print_object(&line);
}

void sets_print_heading(void) {
    printf("%-20s %7s %10s %12s  %-6s  %s\n", "NAME", "VERSION", "PATTERNS", "BYTES", "SOURCE",
           "ID");
}

void sets_print_row(const trawl_client_set_info *info) {
    printf("%-20s %7" PRIu64 " %10" PRIu64 " %12" PRIu64 "  %-6s  %s\n",
           text_show(info->name ? info->name : "-").text, info->version, info->pattern_count,
           info->bytes, source_name(info), text_show(info->id).text);
}

void sets_print_details(const trawl_client_set_info *info) {
    if (info->name)
        printf("name           %s\nversion        %" PRIu64 "\n", text_show(info->name).text,
               info->version);
    printf("id             %s\nsource         %s\n", text_show(info->id).text, source_name(info));
    printf("patterns       %" PRIu64 "\nlongest match  %" PRIu64 " bytes\n", info->pattern_count,
           info->max_match_bytes);
    printf("memory         %" PRIu64 " bytes\n", info->bytes);
    byte_buffer reason = {0}; /* longer than text_show can hold */
    text_append_escaped(&reason, info->reason, strlen(info->reason));
    printf("strategy       %s\nreason         %s\n", text_show(info->strategy).text,
           byte_buffer_string(&reason));
    byte_buffer_free(&reason);
}

void sets_print_outcome(const trawl_client_set_info *info, bool with_change) {
    printf("%s: version %" PRIu64 ", %" PRIu64 " pattern%s",
           text_show(info->name ? info->name : info->id).text, info->version, info->pattern_count,
           info->pattern_count == 1 ? "" : "s");
    if (with_change)
        printf(" (%" PRIu64 " added, %" PRIu64 " removed)", info->added, info->removed);
    putchar('\n');
}

void sets_print_deletion(const char *set, bool json) {
    if (!json) {
        printf("%s: deleted\n", text_show(set).text);
        return;
    }
    byte_buffer line = {0};
    json_append_text(&line, "{\"deleted\":", set);
    print_object(&line);
}

static void append_field(byte_buffer *line, const char *before, const char *text) {
    byte_buffer_append_string(line, before);
    text_append_escaped(line, text, strlen(text));
}

static void append_pattern_text(byte_buffer *line, const trawl_pattern *pattern, bool hex) {
    (hex ? byte_buffer_append_hex : text_append_escaped)(line, pattern->literal,
                                                         pattern->literal_size);
    if (pattern->label)
        append_field(line, "\tlabel=", pattern->label);
    for (size_t index = 0; index < pattern->tag_count; index++)
        append_field(line, "\ttag=", pattern->tags[index]);
    if (pattern->case_mode)
        append_field(line, "\tcase=", name_of_value(&case_names, pattern->case_mode));
    if (pattern->boundary)
        append_field(line, "\tboundary=", name_of_value(&boundary_names, pattern->boundary));
    if (pattern->encodings)
        append_field(line, "\tencodings=", names_join(&encoding_names, pattern->encodings).text);
    if (pattern->exception)
        append_field(line, "\texception=", "true");
    if (pattern->replacement) {
        byte_buffer_append_string(line, "\treplacement=");
        text_append_escaped(line, pattern->replacement, pattern->replacement_size);
    }
}

static bool check_utf8(const trawl_list *list, bool hex) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    for (size_t index = 0; trawl_list_get(list, index, &pattern, NULL) == TRAWL_OK; index++) {
        if (!hex && !text_is_utf8(pattern.literal, pattern.literal_size))
            return complain("pattern %zu is not UTF-8, so JSON cannot hold it; add --hex", index);
        if (pattern.replacement && !text_is_utf8(pattern.replacement, pattern.replacement_size))
            return complain("the replacement of pattern %zu is not UTF-8, so JSON cannot hold it; "
                            "leave out --json",
                            index);
    }
    return true;
}

bool sets_print_patterns(const trawl_list *list, bool json, bool hex) {
    if (json && !check_utf8(list, hex))
        return false;
    byte_buffer line = {0};
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    for (size_t index = 0; trawl_list_get(list, index, &pattern, NULL) == TRAWL_OK; index++) {
        line.size = 0;
        (json ? json_append_pattern : append_pattern_text)(&line, &pattern, hex);
        if (line.failed || puts(byte_buffer_string(&line)) == EOF)
            break;
    }
    bool complete = !line.failed;
    byte_buffer_free(&line);
    return complete || complain("out of memory");
}
