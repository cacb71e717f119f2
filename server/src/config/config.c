#include "config/config.h"

#include "config/flags.h"

#include <common/text.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

/* The position of `word` in "a|b|c", or -1. */
static int position_in(const char *choices, const char *word) {
    for (int position = 0;; position++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(word) && strncasecmp(choices, word, length) == 0)
            return position;
        if (!choices[length])
            return -1;
        choices += length + 1;
    }
}

/* The power of two that a size's ending stands for, or -1. */
static int unit_shift(const char *ending) {
    int position = position_in("|K|M|G||Ki|Mi|Gi|B|KiB|MiB|GiB", ending);
    return position < 0 ? -1 : position % 4 * 10;
}

static bool parse_number(const flag *spec, const char *text, uint64_t *out, failure *why) {
    char *ending;
    errno = 0;
    uint64_t number = strtoull(text, &ending, 10);
    bool size = spec->kind == FLAG_SIZE;
    int shift = size || !*ending ? unit_shift(ending) : -1;
    if (!isdigit((unsigned char)*text) || errno || shift < 0 || number > spec->most >> shift ||
        number << shift < spec->least)
        return fail(why, INVALID_ARGUMENT, "it must be %s from %" PRIu64 " to %" PRIu64 "%s",
                    size ? "a size" : "a whole number", spec->least, spec->most,
                    size ? " bytes, which may end in K, M or G" : "");
    *out = number << shift;
    return true;
}

static bool parse_seconds(const flag *spec, const char *text, nanoseconds *out, failure *why) {
    char *ending;
    double seconds = strtod(text, &ending);
    double least = (double)spec->least / 1000, most = (double)spec->most / 1000;
    if (ending == text || position_in("|s", ending) < 0 || !(seconds >= least && seconds <= most))
        return fail(why, INVALID_ARGUMENT, "it must be a number of seconds from %g to %.0f", least,
                    most);
    *out = (nanoseconds)(seconds * SECOND);
    return true;
}

static bool parse_value(const flag *spec, const char *text, void *field, failure *why) {
    switch (spec->kind) {
    case FLAG_TEXT:
        *(const char **)field = text;
        return *text || fail(why, INVALID_ARGUMENT, "it must not be empty");
    case FLAG_CHOICE:
        *(int *)field = position_in(spec->value, text);
        return *(int *)field >= 0 || fail(why, INVALID_ARGUMENT, "it must be %s", spec->value);
    case FLAG_COUNT:
    case FLAG_SIZE:
        return parse_number(spec, text, field, why);
    case FLAG_SECONDS:
        return parse_seconds(spec, text, field, why);
    default:
        *(bool *)field = position_in("1|true|yes|on", text) >= 0;
        return *(bool *)field || position_in("0|false|no|off", text) >= 0 ||
               fail(why, INVALID_ARGUMENT, "it must be 1, 0, true or false");
    }
}

/* `dashes` and `origin` tell the user where the value came from. */
static bool assign(config *self, const flag *spec, const char *text, const char *dashes,
                   const char *origin, failure *why) {
    if (parse_value(spec, text, (char *)self + spec->offset, why))
        return true;
    failure_prefix(why, "%s%s is '%s', but ", dashes, origin, text_show(text).text);
    return false;
}

static bool apply_preset_and_environment(config *self, const flag *spec, failure *why) {
    if (spec->kind == FLAG_HEADING || spec->kind == FLAG_ACTION)
        return true;
    char variable[64];
    snprintf(variable, sizeof variable, "TRAWLD_%s", spec->name);
    for (char *next = variable; *next; next++)
        *next = *next == '-' ? '_' : (char)toupper((unsigned char)*next);
    const char *text = getenv(variable);
    if (!text || !*text)
        text = spec->preset;
    return !text || assign(self, spec, text, "", variable, why);
}

static const flag *find_flag(const char *argument) {
    if (strcmp(argument, "-h") == 0)
        argument = "--help";
    if (strncmp(argument, "--", 2) != 0)
        return NULL;
    size_t length = strcspn(argument + 2, "=");
    for (const flag *each = flags; length > 0 && each < flags + flag_count; each++)
        if (strlen(each->name) == length && strncmp(each->name, argument + 2, length) == 0)
            return each;
    return NULL;
}

/* A mistyped --database must not bring its password into a log. */
static bool refuse_unknown(const char *argument, int position, failure *why) {
    size_t length = strcspn(argument, "=");
    if (memmem(argument, length, "://", 3))
        return fail(why, INVALID_ARGUMENT, "argument %d is a URL, but no option comes before it",
                    position);
    return fail(why, INVALID_ARGUMENT, "there is no option '%s'",
                text_show_bytes(argument, length).text);
}

static bool apply_arguments(config *self, int argc, char **argv, failure *why) {
    for (int index = 1; index < argc; index++) {
        const flag *spec = find_flag(argv[index]);
        if (!spec)
            return refuse_unknown(argv[index], index, why);
        const char *equals = strchr(argv[index], '=');
        const char *text = equals ? equals + 1 : "1";
        if (spec->value && !equals) {
            if (++index == argc || strncmp(argv[index], "--", 2) == 0)
                return fail(why, INVALID_ARGUMENT, "--%s needs a value: %s", spec->name,
                            spec->value);
            text = argv[index];
        }
        if (!assign(self, spec, text, "--", spec->name, why))
            return false;
    }
    return true;
}

bool config_parse(config *self, int argc, char **argv, failure *why) {
    *self = (config){0};
    for (const flag *each = flags; each < flags + flag_count; each++)
        if (!apply_preset_and_environment(self, each, why))
            return false;
    const char *inherited_data_dir = self->data_dir;
    if (!apply_arguments(self, argc, argv, why))
        return false;
    /* The image and the systemd unit set TRAWLD_DATA_DIR, so that yields to a database. */
    if (self->database && self->data_dir != inherited_data_dir)
        return fail(why, INVALID_ARGUMENT,
                    "--database takes the place of --data-dir; move the folder's sets there with "
                    "--import-data-dir");
    if (self->import_data_dir && !self->database)
        return fail(why, INVALID_ARGUMENT, "--import-data-dir needs --database");
    if (!self->tls_cert != !self->tls_key)
        return fail(why, INVALID_ARGUMENT, "--tls-cert and --tls-key go together");
    if (self->tls_client_ca && !self->tls_cert)
        return fail(why, INVALID_ARGUMENT, "--tls-client-ca needs --tls-cert and --tls-key");
    return true;
}
