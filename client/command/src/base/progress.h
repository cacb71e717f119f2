/* One line on standard error that tells how long work is going. It appears only on a terminal, and
 * only after a second in which nothing else was printed. Any thread may report to it. */
#ifndef COMMAND_PROGRESS_H
#define COMMAND_PROGRESS_H

#include <stdint.h>

#define PROGRESS_OPTION_HELP "never show progress on the terminal"

void progress_start(void);
void progress_stop(void);

/* `activity` is a string literal. NULL shows nothing until the next activity. */
void progress_set_activity(const char *activity);
void progress_add(uint64_t bytes, uint64_t files);

/* Erases the line and keeps it away until progress_release, so that other text can be printed. */
void progress_hide(void);
void progress_release(void);

#endif
