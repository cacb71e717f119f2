/* The descriptors of the server's own .proto files, which import no others. */
#ifndef SERVER_SERVICE_DESCRIPTORS_H
#define SERVER_SERVICE_DESCRIPTORS_H

#include "base/rope.h"

/* A FileDescriptorSet, which the build generates. */
extern const piece embedded_descriptors_bin;

/* These return a FileDescriptorProto, or an empty piece. */
piece descriptor_by_file_name(const char *name);
piece descriptor_by_symbol(const char *symbol);

/* Visits the full name of each service. */
void descriptors_each_service(void (*visit)(void *context, const char *name), void *context);

#endif
