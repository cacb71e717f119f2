/* Debian builds Abseil with its deadlock detector on, which takes one lock for the whole process
 * whenever gRPC nests two mutexes. The switch for it is a C++ function. */
#ifndef SERVER_SHIMS_ABSEIL_H
#define SERVER_SHIMS_ABSEIL_H

#include <stdbool.h>

/* Returns whether the switch was found. Without it the server is only slower. */
bool abseil_stop_deadlock_detection(void);

#endif
