/* Patterns written as hex digits: 4d5a, 4D 5A, 4d:5a, 0x4d5a, "0x4d, 0x5a" or \x4d\x5a. */
#ifndef COMMON_HEX_H
#define COMMON_HEX_H

#include "reader/report.h"

/* Appends the bytes that the text stands for. */
bool hex_decode(file_report *report, span text, byte_buffer *out);

#endif
