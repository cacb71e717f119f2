#include "remote/load/report.h"

#include <inttypes.h>
#include <stdio.h>

static const struct {
    const char *name;
    double fraction;
} percentiles[] = {{"p50", 0.5}, {"p90", 0.9}, {"p99", 0.99}, {"p99.9", 0.999}, {"max", 1}};

typedef struct rates {
    double calls, documents, bytes;
} rates;

static rates rates_of(const load_plan *plan, const load_tally *tally) {
    double calls = (double)tally->calls / plan->duration;
    return (rates){calls, plan->call == LOAD_BATCH ? calls * (double)plan->documents : calls,
                   calls * (double)(plan->size * load_plan_pieces(plan))};
}

static void print_latencies(const load_tally *tally, bool json) {
    for (size_t index = 0; index < sizeof percentiles / sizeof *percentiles; index++)
        printf(json ? "%s\"%s\":%.4f" : "%s%s %.3f",
               index == 0 ? ""
               : json     ? ","
                          : "  ",
               percentiles[index].name,
               load_tally_percentile(tally, percentiles[index].fraction) * 1000);
}

void load_report_text(const load_plan *plan, const load_tally *tally) {
    rates each_second = rates_of(plan, tally);
    printf("%s of %" PRIu64 " x %" PRIu64 " bytes for %g s, %" PRIu64 " x %" PRIu64 " in flight\n",
           load_plan_method(plan), load_plan_pieces(plan), plan->size, plan->duration,
           plan->connections, plan->in_flight);
    printf("calls        %" PRIu64 "\nfailed       %" PRIu64 "\n", tally->calls, tally->failed);
    printf("calls/s      %.0f\ndocuments/s  %.0f\nGB/s         %.3f\nlatency, ms  ",
           each_second.calls, each_second.documents, each_second.bytes / 1e9);
    print_latencies(tally, false);
    putchar('\n');
}

void load_report_json(const load_plan *plan, const load_tally *tally) {
    rates each_second = rates_of(plan, tally);
    printf("{\"method\":\"%s\",\"seconds\":%g,\"calls\":%" PRIu64 ",\"failed\":%" PRIu64
           ",\"calls_per_second\":%.1f,\"documents_per_second\":%.1f,\"bytes_per_second\":%.1f,"
           "\"latency_ms\":{",
           load_plan_method(plan), plan->duration, tally->calls, tally->failed, each_second.calls,
           each_second.documents, each_second.bytes);
    print_latencies(tally, true);
    puts("}}");
}
