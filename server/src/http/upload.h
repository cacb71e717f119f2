/* The patterns that a request brings, as pattern files. They are read and compiled on a background
 * thread, by the reader that the command uses, within the limits of an intake. */
#ifndef SERVER_HTTP_UPLOAD_H
#define SERVER_HTTP_UPLOAD_H

#include "http/form.h"
#include "http/parameters.h"
#include "service/intake.h"
#include "sets/changes.h"

typedef struct uploaded_file {
    const char *name; /* for messages; NULL if there is no such file */
    piece bytes;
} uploaded_file;

/* Starts as {0}, and is closed whatever fails. */
typedef struct upload {
    http_request *request;
    parameters *asked;
    intake intake;
    form form;

    uploaded_file patterns;
    uploaded_file exceptions;
    uploaded_file removals;

    set_view result;
    set_update update;
} upload;

bool upload_open(upload *self, http_request *request, matcher *service, parameters *asked);
void upload_close(upload *self);

/* Each says where the files are: in the parts of a form, or in a body that is one or a form. */
bool upload_take_form(upload *self, bool with_text);
bool upload_take_body(upload *self);

/* Each reads the files, and leaves a set in `result`. */
bool upload_compile(upload *self); /* one that no look-up finds */
bool upload_put(upload *self);     /* under the request's name */
bool upload_update(upload *self);  /* the request's set, with additions and removals */

#endif
