/* makecontext puts a fiber on its stack once. From then on it switches with _setjmp and a jump,
 * which need no system call. */
#include "base/fiber.h"

#include "shims/jump.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#ifndef __has_feature
#define __has_feature(name) 0 /* NOLINT: clang's own name, for compilers that lack it */
#endif

/* Sanitizers must be told when the stack changes under them. */
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define WITH_ASAN(statement) statement
#else
#define WITH_ASAN(statement)
#endif
#if defined(__SANITIZE_THREAD__) || __has_feature(thread_sanitizer)
#include <sanitizer/tsan_interface.h>
#define WITH_TSAN(statement) statement
#else
#define WITH_TSAN(statement)
#endif

/* Address space; only the pages that a task touches take memory. */
enum {
    GUARD_BYTES = 256 << 10,
    STACK_BYTES = 512 << 10
};

typedef struct context {
    jmp_buf registers;
    ucontext_t *entry; /* in place of `registers`, until it has run */
    const void *stack;
    size_t stack_size;
    void *tsan_fiber;
} context;

struct fiber {
    context inside;
    context outside;
    ucontext_t entry;
    char *mapping;
    void (*task)(void *argument); /* NULL while idle */
    void *argument;
};

/* makecontext cannot portably pass a pointer. */
static _Thread_local fiber *resuming;

static void transfer(context *from, context *to) {
    WITH_ASAN(void *fake_stack = NULL);
    if (_setjmp(from->registers) == 0) {
        ucontext_t *entry = to->entry;
        to->entry = NULL;
        WITH_ASAN(__sanitizer_start_switch_fiber(&fake_stack, to->stack, to->stack_size));
        WITH_TSAN(from->tsan_fiber = __tsan_get_current_fiber());
        WITH_TSAN(__tsan_switch_to_fiber(to->tsan_fiber, 0));
        if (entry)
            setcontext(entry);
        jump_across_stacks(to->registers);
    }
    WITH_ASAN(__sanitizer_finish_switch_fiber(fake_stack, &to->stack, &to->stack_size));
}

static void run_tasks(void) {
    WITH_ASAN(__sanitizer_finish_switch_fiber(NULL, &resuming->outside.stack,
                                              &resuming->outside.stack_size));
    for (fiber *self = resuming;; fiber_pause(self)) {
        self->task(self->argument);
        self->task = NULL;
    }
}

static void prepare(context *inside, ucontext_t *entry, char *stack) {
    getcontext(entry);
    inside->entry = entry;
    inside->stack = entry->uc_stack.ss_sp = stack;
    inside->stack_size = entry->uc_stack.ss_size = STACK_BYTES;
    makecontext(entry, run_tasks, 0);
    WITH_TSAN(inside->tsan_fiber = __tsan_create_fiber(0));
}

fiber *fiber_new(void) {
    char *mapping = mmap(NULL, GUARD_BYTES + STACK_BYTES, PROT_NONE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK | MAP_NORESERVE, -1, 0);
    if (mapping == MAP_FAILED)
        return NULL;
    fiber *self = calloc(1, sizeof *self);
    if (!self || mprotect(mapping + GUARD_BYTES, STACK_BYTES, PROT_READ | PROT_WRITE) != 0) {
        munmap(mapping, GUARD_BYTES + STACK_BYTES);
        free(self);
        return NULL;
    }
    self->mapping = mapping;
    prepare(&self->inside, &self->entry, mapping + GUARD_BYTES);
    return self;
}

void fiber_free(fiber *self) {
    if (!self)
        return;
    WITH_TSAN(__tsan_destroy_fiber(self->inside.tsan_fiber));
    WITH_ASAN(__asan_unpoison_memory_region(self->mapping + GUARD_BYTES, STACK_BYTES));
    munmap(self->mapping, GUARD_BYTES + STACK_BYTES);
    free(self);
}

void fiber_assign(fiber *self, void (*task)(void *argument), void *argument) {
    self->task = task;
    self->argument = argument;
}

bool fiber_resume(fiber *self) {
    resuming = self;
    transfer(&self->outside, &self->inside);
    return !self->task;
}

void fiber_pause(fiber *self) {
    transfer(&self->inside, &self->outside);
}
