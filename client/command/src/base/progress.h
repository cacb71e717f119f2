/* One line on standard error that tells how long work is going. It appears only on a terminal, and
 * only after a second in which nothing else was printed. Any thread may report to it. */
#ifndef COMMAND_PROGRESS_H
#define COMMAND_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

#define PROGRESS_OPTION_HELP "never show progress on the terminal"

void progress_start(void);
void progress_stop(void);
bool progress_is_running(void);

/* `activity` is a string literal. NULL shows nothing until the next activity. */
void progress_set_activity(const char *activity);

void progress_add_file(void);
void progress_add_text(uint64_t bytes); /* as they are scanned, so after decompression */

/* These two count the bytes of the files as they lie on the disk, and give the share done. */
void progress_set_total(uint64_t bytes);
void progress_add_done(uint64_t bytes);

/* Erases the line and keeps it away until progress_release, so that other text can be printed. */
void progress_hide(void);
void progress_release(void);

#endif
