#include "database/url.h"

#include <ctype.h>
#include <libpq-fe.h>
#include <stdlib.h>
#include <string.h>

#define HIDDEN "***"

/* libpq ends the user and password at the first '@' or '/'. With one of those left unescaped in a
 * password, it takes the rest for a host or a port, and quotes that when it cannot connect. */
static bool has_stray_at_sign(const char *text) {
    const char *scheme_end = strstr(text, "://");
    if (strncmp(text, "postgres", strlen("postgres")) != 0 || !scheme_end)
        return false;
    const char *user = scheme_end + strlen("://");
    const char *last_at_sign = strrchr(user, '@');
    const char *as_parameter = strstr(user, "password=");
    return last_at_sign && (last_at_sign != user + strcspn(user, "@/") ||
                            (as_parameter && as_parameter < last_at_sign));
}

bool database_url_parse(database_url *self, const char *text, failure *why) {
    *self = (database_url){.text = text};
    /* libpq's own complaint would quote the URL. */
    PQconninfoOption *options = has_stray_at_sign(text) ? NULL : PQconninfoParse(text, NULL);
    if (!options)
        return fail(why, INVALID_ARGUMENT,
                    "--database must be like postgresql://USER:PASSWORD@HOST:PORT/NAME, with only "
                    "libpq's parameters after a '?'; inside a name or password, write @ / %% and "
                    "space as %%40 %%2F %%25 and %%20");
    bool copied = true;
    for (const PQconninfoOption *option = options; option->keyword; option++)
        if (strcmp(option->keyword, "password") == 0 && option->val && *option->val)
            copied = (self->password = strdup(option->val)) != NULL;
    PQconninfoFree(options);
    return copied || fail_memory(why);
}

void database_url_free(database_url *self) {
    free(self->password);
}

void database_url_clean_message(const database_url *self, const char *message, char *out,
                                size_t size) {
    size_t password_size = self->password ? strlen(self->password) : 0, used = 0;
    while (*message && used + sizeof HIDDEN < size) {
        if (password_size > 0 && strncmp(message, self->password, password_size) == 0) {
            used = (size_t)(stpcpy(out + used, HIDDEN) - out);
            message += password_size;
            continue;
        }
        unsigned char byte = (unsigned char)*message++;
        if (!isspace(byte))
            out[used++] = isprint(byte) ? (char)byte : '?';
        else if (used > 0 && out[used - 1] != ' ')
            out[used++] = ' ';
    }
    out[used - (used > 0 && out[used - 1] == ' ')] = '\0';
}
