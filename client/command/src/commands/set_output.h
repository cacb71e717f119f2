/* Writes a set file. */
#ifndef COMMAND_SET_OUTPUT_H
#define COMMAND_SET_OUTPUT_H

#include <stdbool.h>

#include "trawl.h"

/* "-" is standard output. A file is replaced in one step, so a reader sees the old set or the new
 * one, and a failure leaves the old one whole. Complains on failure. */
bool set_output_write(const trawl_list *list, const char *path);

#endif
