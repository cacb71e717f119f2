/* What the classic matchers add to the command: two subcommands, and `scan --algorithm`. */
#ifndef EXPLAIN_EXPLAIN_H
#define EXPLAIN_EXPLAIN_H

#include "backend/backend.h"
#include "classic/set.h"

subcommand_main explain_main;
subcommand_main generate_main;

/* Starts as {0}. */
typedef struct algorithm_choice {
    bool is_given;
    classic_algorithm algorithm;
} algorithm_choice;

option_group algorithm_option_group(algorithm_choice *choice);

/* The backend whose settings are an algorithm_choice. Complains and returns NULL if the other flags
 * ask for what it cannot do. */
const backend *algorithm_backend(const connection_options *connection, trawl_unit unit);

#endif
