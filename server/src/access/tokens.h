/* Bearer tokens and the roles that they grant, from a file of "scan TOKEN" and "admin TOKEN". */
#ifndef SERVER_ACCESS_TOKENS_H
#define SERVER_ACCESS_TOKENS_H

#include "base/failure.h"

/* Each role may do all that the ones before it may. */
typedef enum role {
    ROLE_NONE,
    ROLE_SCAN,
    ROLE_ADMIN
} role;

typedef struct tokens tokens;

/* NULL on failure. The path must outlive the result. */
tokens *tokens_open(const char *path, failure *why);
void tokens_free(tokens *self);

/* Reads the file again if it has changed, or if `always`. After a failure the old tokens hold. */
bool tokens_reload(tokens *self, bool always, failure *why);

/* The role for the value of an authorization header. Any thread may ask. The time that it takes
 * tells nothing about the tokens. */
role tokens_role(tokens *self, const char *header, size_t size);

#endif
