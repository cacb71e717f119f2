/* A multipart/form-data body, as `curl -F` and browsers send it. */
#ifndef SERVER_HTTP_FORM_H
#define SERVER_HTTP_FORM_H

#include "http/request.h"

typedef struct form_part {
    bool is_given;
    char name[128]; /* of its file, whose ending tells a list's format; or else of the part */
    byte_buffer bytes;
} form_part;

/* Starts as {0}. */
typedef struct form {
    form_part patterns;
    form_part exceptions;
    form_part text;
} form;

bool form_is_body_of(const http_request *request);

/* The form must have `patterns`, may have `exceptions`, and has `text` just if `with_text`. */
bool form_read(form *self, http_request *request, bool with_text);
void form_free(form *self);

#endif
