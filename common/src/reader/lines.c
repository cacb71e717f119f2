/* The formats that have more on a line than one pattern: hosts files, and old==>new pairs. */
#include "reader/formats.h"
#include "reader/lookalike.h"

/* `storage` is for reading_set_literal. */
typedef bool line_reader(file_reading *reading, span line, byte_buffer *storage);

static bool read_lines(file_reading *reading, file_source *source, line_reader *read_line) {
    byte_buffer storage = {0};
    span lines = {0};
    bool is_sound = source_next_lines(source, &lines);
    while (is_sound && lines.size) {
        is_sound = read_line(reading, span_take_line(&lines), &storage);
        reading->report.line++;
        if (is_sound && !lines.size)
            is_sound = source_next_lines(source, &lines);
    }
    byte_buffer_free(&storage);
    return is_sound;
}

/* What systems call themselves, and the line "0.0.0.0 0.0.0.0" that block lists begin with. */
static bool is_own_name(span name) {
    static const char *const own_names[] = {
        "localhost",     "localhost.localdomain",   "localhost4",    "localhost4.localdomain4",
        "localhost6",    "localhost6.localdomain6", "local",         "localdomain",
        "loopback",      "broadcasthost",           "ip6-localhost", "ip6-loopback",
        "ip6-localnet",  "ip6-mcastprefix",         "ip6-allnodes",  "ip6-allrouters",
        "ip6-allhosts",  "ipv6-localhost",          "ipv6-loopback", "ipv6-localnet",
        "ipv6-allnodes", "ipv6-mcastprefix",        "ipv6-allhosts", "ipv6-allrouters"};
    for (size_t at = 0; at < sizeof own_names / sizeof *own_names; at++)
        if (span_spells(name, own_names[at]))
            return true;
    return lookalike_is_hosts_address(name);
}

static bool add_host(file_reading *reading, span name, byte_buffer *storage) {
    trawl_pattern pattern = reading_default_pattern(reading);
    return is_own_name(name) ||
           (reading_set_literal(reading, &pattern, (list_entry){.text = name}, storage) &&
            reading_add(reading, &pattern));
}

static bool read_hosts_line(file_reading *reading, span line, byte_buffer *storage) {
    file_report *report = &reading->report;
    span rest = span_first(line, span_find(line, "#"));
    span first = span_take_word(&rest);
    if (!first.size)
        return true;
    if (!lookalike_is_hosts_address(first)) {
        /* Block lists that were joined often have some names without an address. */
        if (!rest.size && lookalike_is_indicator(first))
            return add_host(reading, first, storage);
        return report_error(report,
                            "a line of a hosts file is an IP address and its names%s; correct it, "
                            "or put # before it",
                            report_quote(report, line).text);
    }
    if (!rest.size)
        report_doubt(report, DOUBT_ROW_WITHOUT_PATTERN, line);
    while (rest.size)
        if (!add_host(reading, span_take_word(&rest), storage))
            return false;
    return true;
}

bool hosts_read(file_reading *reading, file_source *source) {
    return read_lines(reading, source, read_hosts_line);
}

static bool read_pair(file_reading *reading, span line, byte_buffer *storage) {
    file_report *report = &reading->report;
    span trimmed = span_trim(line);
    bool like_comment = span_starts_with(trimmed, "#");
    if (!trimmed.size || (like_comment && report->options->comments))
        return true;
    if (like_comment)
        report_doubt(report, DOUBT_COMMENT, line);
    /* These mean more to git-filter-repo and BFG, whose format this is. */
    if (span_starts_with(line, "regex:") || span_starts_with(line, "glob:"))
        report_doubt(report, DOUBT_REGULAR_EXPRESSION, line);

    trawl_pattern pattern = reading_default_pattern(reading);
    span old = span_first(line, span_find(line, PAIR_ARROW));
    if (!span_trim(old).size)
        return report_error(report,
                            "nothing stands before " PAIR_ARROW "%s; write old" PAIR_ARROW "new",
                            report_quote(report, line).text);
    if (old.size < line.size) {
        span replacement = reading_trim(reading, span_after(line, old.size + strlen(PAIR_ARROW)));
        if (!text_is_utf8(replacement.data, replacement.size))
            report_doubt(report, DOUBT_NOT_UTF8, replacement);
        pattern.replacement = replacement.data;
        pattern.replacement_size = replacement.size;
    } else if (span_holds(line, "=>")) {
        report_doubt(report, DOUBT_OTHER_ARROW, line);
    }
    return reading_set_literal(reading, &pattern, (list_entry){old, .is_bare = true}, storage) &&
           reading_add(reading, &pattern);
}

bool pairs_read(file_reading *reading, file_source *source) {
    return read_lines(reading, source, read_pair);
}
