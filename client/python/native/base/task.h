/* Shares the interpreter during work of any length.
 *
 * Work is announced as it comes. A small call never lets go of the GIL, which would cost more than
 * the call. Once the work passes a step, the GIL is released, and after that it is taken back only
 * now and then to run signal handlers, so that Ctrl-C is heard. Between task_spend and task_end,
 * therefore, no Python object may be touched. */
#ifndef PYTHON_BASE_TASK_H
#define PYTHON_BASE_TASK_H

#include "base/api.h"
#include "common/clock.h"

enum {
    TASK_STEP = 32 * 1024 /* bytes or matches: some tens of microseconds */
};

/* Starts as {0}. */
typedef struct task {
    PyThreadState *thread; /* not NULL while the GIL is released */
    size_t work;           /* since the last step */
    nanoseconds next_signal_check;
    bool interrupted; /* a signal handler has raised an exception */
} task;

/* Releases the GIL, or hears signals if it is time. Returns false once interrupted. */
bool task_step(task *running);

static inline bool task_spend(task *running, size_t work) {
    running->work += work;
    return running->work < TASK_STEP || task_step(running);
}

/* Takes the GIL back. Returns false if interrupted. More work may follow. */
static inline bool task_end(task *running) {
    if (running->thread != NULL) {
        PyEval_RestoreThread(running->thread);
        running->thread = NULL;
    }
    return !running->interrupted;
}

/* For a long loop that needs the GIL: call it with each index. It lets signal handlers and other
 * threads run now and then, and returns false if a handler raised an exception. */
bool task_yield(size_t index);

#endif
