#include "base/task.h"

/* A busy thread keeps the GIL for 5 ms each time we ask for it, so asking costs up to a tenth. */
#define SIGNAL_INTERVAL (50 * MILLISECOND)

enum {
    YIELD_INTERVAL = 1 << 18 /* of steps that each take some tens of nanoseconds */
};

bool task_step(task *running) {
    if (running->interrupted)
        return false;
    if (running->thread != NULL && clock_now() >= running->next_signal_check) {
        task_end(running);
        running->interrupted = PyErr_CheckSignals() != 0;
    }
    if (running->thread == NULL) {
        running->thread = PyEval_SaveThread();
        running->next_signal_check = clock_now() + SIGNAL_INTERVAL;
    }
    running->work = running->interrupted ? TASK_STEP : 0;
    return !running->interrupted;
}

bool task_yield(size_t index) {
    if ((index + 1) % YIELD_INTERVAL != 0)
        return true;
    PyEval_RestoreThread(PyEval_SaveThread());
    return PyErr_CheckSignals() == 0;
}
