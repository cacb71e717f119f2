/* Turns the response of Scan, ScanBatch or Replace, which is in rpc_output, into the reply. */
#ifndef SERVER_HTTP_RESULTS_H
#define SERVER_HTTP_RESULTS_H

#include "http/parameters.h"

/* JSON is longer than protobuf, so these two may list fewer matches than the response has, to stay
 * within `max_reply_bytes`. They then say "truncated". */
void results_reply_scan(http_request *request, const parameters *asked);
void results_reply_batch(http_request *request, const parameters *asked, size_t documents);

void results_reply_text(http_request *request);

#endif
