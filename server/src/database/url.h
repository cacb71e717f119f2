/* The value of --database. It may hold a password, so no message ever quotes it. */
#ifndef SERVER_DATABASE_URL_H
#define SERVER_DATABASE_URL_H

#include "base/failure.h"

typedef struct database_url {
    const char *text;
    char *password; /* NULL if it has none */
} database_url;

/* `text` must outlive the result. Free that whether this fails or not. */
bool database_url_parse(database_url *self, const char *text, failure *why);
void database_url_free(database_url *self);

/* Copies a message of libpq or PostgreSQL as one line of printable ASCII, without the password. */
void database_url_clean_message(const database_url *self, const char *message, char *out,
                                size_t size);

#endif
