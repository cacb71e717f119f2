#include "backend/remote_program.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "common/text.h"

#define PROGRAM_NAME "trawl-remote"

static char **original_argv;
static const remote_support *support;

void remote_program_init(char **argv, const remote_support *remote) {
    original_argv = argv;
    support = remote;
}

const remote_support *remote_program_require(void) {
    if (support != NULL)
        return support;
    char path[PATH_MAX + sizeof PROGRAM_NAME];
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX);
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    /* Without /proc the path is the bare name, which is looked up in PATH. */
    memcpy(slash != NULL ? slash + 1 : path, PROGRAM_NAME, sizeof PROGRAM_NAME);
    execvp(path, original_argv);
    const char *cause = strerror(errno);
    complain("cannot run %s, which does the work on a server: %s", text_show(path).text, cause);
    return NULL;
}
