#include "run/mapping.h"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/uio.h>

/* The kernel can map a cached huge page in one step, but only if the mapping holds all of it. */
#define HUGE_PAGE_BYTES ((size_t)2 << 20)

#define PROBES 8
#define PROTECTION (PROT_READ | PROT_WRITE)

static _Thread_local file_mapping *volatile current;

/* Touching a page that is beyond the file's end, or that the disk cannot read, raises SIGBUS.
 * On return the access is tried again. */
static void replace_lost_pages(int number, siginfo_t *fault, void *unused) {
    (void)unused;
    file_mapping *mapping = current;
    char *address = fault->si_addr;
    if (mapping != NULL && address >= mapping->pages && address < mapping->pages + mapping->size &&
        mmap(mapping->pages, mapping->size, PROTECTION, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1,
             0) != MAP_FAILED) {
        mapping->has_lost_bytes = true;
        return;
    }
    signal(number, SIG_DFL);
    raise(number);
}

static void install_handler(void) {
    const struct sigaction action = {.sa_sigaction = replace_lost_pages, .sa_flags = SA_SIGINFO};
    sigaction(SIGBUS, &action, NULL);
}

bool mapping_pays(int descriptor, off_t size) {
    char byte;
    const struct iovec to = {&byte, 1};
    for (off_t probe = 1; probe <= PROBES; probe++)
        if (preadv2(descriptor, &to, 1, size / PROBES * probe - 1, RWF_NOWAIT) != 1)
            return false;
    return true;
}

bool mapping_open(file_mapping *mapping, int descriptor, off_t offset, size_t size) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_handler);
    size_t into_page = (size_t)offset % HUGE_PAGE_BYTES;
    size = (into_page + size + HUGE_PAGE_BYTES - 1) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
    char *pages = mmap(NULL, size, PROTECTION, MAP_PRIVATE, descriptor, offset - (off_t)into_page);
    if (pages == MAP_FAILED)
        return false;
    *mapping = (file_mapping){.text = pages + into_page, .pages = pages, .size = size};
    current = mapping;
    return true;
}

void mapping_close(file_mapping *mapping) {
    current = NULL;
    munmap(mapping->pages, mapping->size);
}
