#include "common/descriptors.h"

#include <fcntl.h>
#include <unistd.h>

void descriptors_reserve_standard(closed_stream behaviour) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) >= 0)
            continue;
        /* A stream that is open the wrong way round fails as a closed one does, with EBADF. */
        int wrong_way = descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY;
        (void)open("/dev/null", behaviour == CLOSED_STREAM_FAILS ? wrong_way : O_RDWR);
    }
}
