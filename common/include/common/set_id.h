/* A set's id: the SHA-256 of its patterns and all their options, in lower-case hex.
 *
 * What is hashed never changes: the 12 bytes "trawl-set-1\n", then each pattern's fields in the
 * order below. A field is its number (one byte), its size (four bytes, little-endian) and its
 * bytes. Fields that hold their default are left out, so a later option changes no existing id.
 *
 *   1 literal
 *   2 case         one byte: 1 ASCII, 2 Unicode, 3 loose
 *   3 boundary     one byte: 1 word, 2 line, 3 domain, 4 address
 *   4 label
 *   5 tag          once for each distinct tag, in byte order
 *   6 replacement  also when it is empty
 *   7 encodings    one byte, the sum of: 1 UTF-16LE, 2 UTF-16BE, 4 base64
 *   8 exception    one byte: 1 */
#ifndef COMMON_SET_ID_H
#define COMMON_SET_ID_H

#include <stdbool.h>

#include "trawl.h"

#define SET_ID_LENGTH 64

/* Writes the id and a NUL. Fails only when memory runs out. */
bool set_id_of_list(const trawl_list *list, char id[SET_ID_LENGTH + 1]);

/* Whether the string has the form of an id. */
bool set_id_is_valid(const char *string);

#endif
