/* The --help text. Manual pages and shell completions are made from it, so its layout is fixed:
 * a usage line, paragraphs, then sections whose titles end in a colon. In a section, an entry is
 * indented by two or six spaces and its description stands in one column to the right. */
#ifndef COMMAND_HELP_H
#define COMMAND_HELP_H

#include "base/options.h"

void help_print(const command_syntax *syntax);
void help_print_entry(const char *term, const char *description);
void help_print_examples(const char *lines);

#endif
