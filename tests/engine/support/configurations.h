/* Every way to compile a set that this CPU allows. */
#ifndef TRAWL_TESTS_CONFIGURATIONS_H
#define TRAWL_TESTS_CONFIGURATIONS_H

#include <stdbool.h>
#include <trawl.h>

/* Asks the CPU, not the library. */
bool cpu_has(trawl_isa isa);
size_t tier_count(void);

/* Tiers times strategies times automata times budgets. */
size_t configuration_count(void);
trawl_compile_options configuration(size_t index);

void print_configuration(const trawl_compile_options *options);

#endif
