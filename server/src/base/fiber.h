/* A function on a stack of its own, which can pause at any depth and be resumed later. The engine
 * cannot pause inside a callback by itself, and that is where a flood of matches has to wait for a
 * slow reader. A fiber stays on the thread that made it. */
#ifndef SERVER_BASE_FIBER_H
#define SERVER_BASE_FIBER_H

#include <stdbool.h>

typedef struct fiber fiber;

/* NULL if memory ran out. */
fiber *fiber_new(void);

/* The fiber must have no unfinished task. */
void fiber_free(fiber *self);

/* Gives an idle fiber its next task, which begins at the next fiber_resume. */
void fiber_assign(fiber *self, void (*task)(void *argument), void *argument);

/* Runs the task until it pauses or returns. True if it has returned. */
bool fiber_resume(fiber *self);

/* From inside the task: makes fiber_resume return. */
void fiber_pause(fiber *self);

#endif
