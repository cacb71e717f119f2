/* Times the classic matchers and generated code beside the engine, and prints Markdown tables. The
 * runners take turns, and each figure is the median of the rounds. */
#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "runners.h"

#define LEAST_SECONDS 0.03

enum {
    ROUNDS = 5,
    TEXT_MEBIBYTES = 4,
    ARGUMENTS_PER_ROW = 4
};

typedef struct row {
    const char *title;
    uint64_t matches;
    double speeds[RUNNERS]; /* in MB/s; 0 if the runner does not take the list */
} row;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double speed_of(runners *all, int runner, const byte_buffer *text) {
    double start = now(), seconds, bytes = 0;
    do {
        runner_scan(all, runner, text);
        bytes += (double)text->size;
        seconds = now() - start;
    } while (seconds < LEAST_SECONDS);
    return bytes / seconds / 1e6;
}

static int by_speed(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

static byte_buffer read_text(const char *path) {
    byte_buffer text = {0};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0 || byte_buffer_append_file(&text, descriptor, SIZE_MAX / 2) != 0)
        err(2, "%s", path);
    close(descriptor);
    const size_t limit = (size_t)TEXT_MEBIBYTES << 20;
    text.size = text.size < limit ? text.size : limit;
    return text;
}

static row measure(const char *title, const char *list, const char *library, const char *path) {
    byte_buffer text = read_text(path);
    runners all;
    runners_open(&all, list, library);
    runner_scan(&all, RUNNER_ENGINE, &text);
    row result = {.title = title, .matches = all.matches};
    const uint64_t digest = all.digest;
    double speeds[RUNNERS][ROUNDS] = {{0}};
    for (int round = 0; round < ROUNDS; round++) {
        for (int runner = 0; runner < RUNNERS; runner++) {
            if (!runner_takes_list(&all, runner))
                continue;
            speeds[runner][round] = speed_of(&all, runner, &text);
            if (all.matches != result.matches || all.digest != digest)
                errx(1, "%s: the matches of %s are not the engine's", title, runner_name(runner));
        }
    }
    for (int runner = 0; runner < RUNNERS; runner++) {
        qsort(speeds[runner], ROUNDS, sizeof(double), by_speed);
        result.speeds[runner] = speeds[runner][ROUNDS / 2];
    }
    runners_close(&all);
    byte_buffer_free(&text);
    return result;
}

static void print_table(const row *rows, size_t count, bool as_ratios) {
    const int columns = as_ratios ? RUNNER_ENGINE : RUNNERS;
    fputs("| patterns and text | matches |", stdout);
    for (int runner = 0; runner < columns; runner++)
        printf(" %s |", runner_name(runner));
    fputs("\n|---|--:|", stdout);
    for (int runner = 0; runner < columns; runner++)
        fputs("--:|", stdout);
    for (const row *each = rows; each < rows + count; each++) {
        printf("\n| %s | %" PRIu64 " |", each->title, each->matches);
        for (int runner = 0; runner < columns; runner++) {
            double speed = each->speeds[runner];
            if (speed == 0)
                fputs(" - |", stdout);
            else if (as_ratios)
                printf(" %.1fx |", each->speeds[RUNNER_ENGINE] / speed);
            else
                printf(" %.0f |", speed);
        }
    }
    putchar('\n');
}

int main(int argc, char **argv) {
    size_t count = (size_t)(argc - 1) / ARGUMENTS_PER_ROW;
    if (count == 0 || (argc - 1) % ARGUMENTS_PER_ROW != 0)
        errx(2, "give TITLE LIST GENERATED.so TEXT for each row; ./dev bench classic does");
    row *rows = calloc(count, sizeof *rows);
    if (rows == NULL)
        errx(2, "out of memory");
    for (size_t at = 0; at < count; at++) {
        char **given = argv + 1 + at * ARGUMENTS_PER_ROW;
        rows[at] = measure(given[0], given[1], given[2], given[3]);
    }
    printf(
        "### Classic matchers\n\nMB/s on one core, over the first %d MiB of each text; the median "
        "of %d alternating rounds.\nThe classic matchers count their steps as they go. A dash: "
        "it takes one pattern only.\n\n",
        TEXT_MEBIBYTES, ROUNDS);
    print_table(rows, count, false);
    puts("\nThe engine's speed as a multiple of each:\n");
    print_table(rows, count, true);
    free(rows);
    return 0;
}
