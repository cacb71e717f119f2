/* From the connection flags to a client, and from its errors to messages. */
#ifndef REMOTE_SERVERS_H
#define REMOTE_SERVERS_H

#include "backend/connection_options.h"
#include "base/messages.h"
#include "common/buffer.h"
#include "trawl_client.h"

/* The address in the options, or else the default one. */
const char *servers_address(const connection_options *options);

/* For a change to a named set, which would reach only one of several servers. */
bool servers_check_single(const connection_options *options, failure *why);

bool servers_use_tls(const connection_options *options);

/* Leaves `token` empty if there is none. Free it after a failure too. */
bool servers_read_token(const connection_options *options, byte_buffer *token, failure *why);

/* `max_attempts` is as in trawl_client_options. */
trawl_client *servers_open(const connection_options *options, uint32_t max_attempts, failure *why);

/* Words the error, with the address and the flags that may help. Returns false. */
bool servers_fail(const connection_options *options, const trawl_client_error *error, failure *why);

/* The same, on standard error. Returns the exit status. */
int servers_complain(const connection_options *options, const trawl_client_error *error);

#endif
