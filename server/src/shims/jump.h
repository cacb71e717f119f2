/* A longjmp onto another stack, for fibers.
 *
 * The supported way is swapcontext, but it saves the signal mask with a system call at each switch.
 * That measured 1.05 microseconds for each call, or 4% of a small scan. The
 * fortified longjmp takes a jump to another stack for corruption, and aborts. */
#ifndef SERVER_SHIMS_JUMP_H
#define SERVER_SHIMS_JUMP_H

#include <setjmp.h>

/* `target` was filled by _setjmp, which then returns 1. */
_Noreturn void jump_across_stacks(jmp_buf target);

#endif
