/* The flags that say how a list is read. The command, a server's sets folder, a query string and
 * Python's keyword arguments all go through these tables. */
#ifndef COMMON_PATTERN_FLAGS_H
#define COMMON_PATTERN_FLAGS_H

#include "common/options.h"
#include "common/pattern_file.h"

/* The `values` of a group with either table are a pattern_options. */
extern const option_spec pattern_meaning_specs[]; /* -i, -w, --loose, --domain, --also, ... */
extern const option_spec pattern_file_specs[];    /* --format, --encoding, the columns, ... */

/* Sets one flag of either table, as options_set does: ("format", "hosts"), ("refang", NULL). */
bool pattern_flag_set(pattern_options *options, const char *name, const char *value, failure *why);

/* Sets the flags among argv[1] onwards, which must outlive `options`. */
bool pattern_flags_read(pattern_options *options, int argc, char **argv, failure *why);

/* For --also and --decode: adds to a uint32_t the bits of a list of names. */
option_setter option_encodings;
option_setter option_decodings;

#endif
