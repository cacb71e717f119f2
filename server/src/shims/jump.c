/* The only code in trawld that is built without _FORTIFY_SOURCE. */
#undef _FORTIFY_SOURCE

#include "shims/jump.h"

void jump_across_stacks(jmp_buf target) {
    _longjmp(target, 1);
}
