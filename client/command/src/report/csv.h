/* Cells of a CSV table that a spreadsheet shows as text, and never runs as a formula. */
#ifndef COMMAND_REPORT_CSV_H
#define COMMAND_REPORT_CSV_H

#include "common/buffer.h"

/* Writes U+FFFD for what is not UTF-8 and for controls other than tab, CR and LF, and returns false
 * if there were any. With `for_terminal` the cell is escaped as in messages. */
bool csv_append_text(byte_buffer *out, const void *data, size_t size, bool for_terminal);

/* A comma, then the bytes in hex unless their text `is_exact`. */
void csv_append_hex_cell(byte_buffer *out, const void *data, size_t size, bool is_exact);

#endif
