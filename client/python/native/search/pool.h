/* A compiled set and the working memory that its calls borrow.
 *
 * The GIL guards the pool, and a call has its workspace to itself. So there is no lock that a fork
 * could leave held, and a signal handler can use the set in the middle of another call. */
#ifndef PYTHON_SEARCH_POOL_H
#define PYTHON_SEARCH_POOL_H

#include "base/api.h"
#include "common/buffer.h"
#include "trawl.h"

typedef struct workspace {
    trawl_scanner *scanner;
    byte_buffer utf8;        /* input that had to be encoded */
    byte_buffer checkpoints; /* of a long str; see text_encode */
    byte_buffer results;     /* matches or rewritten text */
    struct workspace *next;
} workspace;

typedef struct set_object {
    PyObject ob_base;
    trawl_set *set;
    workspace *idle; /* the one last used comes first, since its scanner has learned the most */
    size_t idle_count;
} set_object;

/* Its buffers are empty. */
workspace *pool_take(set_object *owner);
void pool_return(set_object *owner, workspace *space);
void pool_free(set_object *owner);

#endif
