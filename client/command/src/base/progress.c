#include "base/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#include "base/terminal.h"
#include "common/clock.h"

#define PATIENCE_SECONDS 1.0
#define REDRAW_NANOSECONDS 200000000L

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t stop_signal = PTHREAD_COND_INITIALIZER;
static pthread_t painter;
static bool running;
static bool visible;
static const char *current_activity;
static double activity_began;
static double quiet_since;
static _Atomic uint64_t total_bytes;
static _Atomic uint64_t total_files;

static void erase(void) {
    if (visible) {
        fputs(ERASE_LINE, stderr);
        visible = false;
    }
}

static void draw(void) {
    double now = seconds_now();
    double elapsed = now - activity_began;
    double megabytes = (double)total_bytes / 1e6;
    uint64_t files = total_files;
    bool is_trickle = files == 1 && megabytes < 1; /* a followed log, or someone typing */
    if (current_activity == NULL || is_trickle || now - quiet_since < PATIENCE_SECONDS)
        return;
    if (files == 0) {
        fprintf(stderr, ERASE_LINE "%s: %.0f s", current_activity, elapsed);
    } else {
        fprintf(stderr, ERASE_LINE "%s: %" PRIu64 " file%s, %.0f MB, %.0f MB/s", current_activity,
                files, files == 1 ? "" : "s", megabytes, megabytes / elapsed);
    }
    visible = true;
}

static void *paint(void *unused) {
    (void)unused;
    pthread_mutex_lock(&lock);
    while (running) {
        draw();
        struct timespec next;
        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_nsec += REDRAW_NANOSECONDS;
        next.tv_sec += next.tv_nsec / 1000000000L;
        next.tv_nsec %= 1000000000L;
        pthread_cond_clockwait(&stop_signal, &lock, CLOCK_MONOTONIC, &next);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

void progress_start(void) {
    /* A background job must not draw over the prompt. */
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (terminal_takes_escapes(STDERR_FILENO) && (foreground <= 0 || foreground == getpgrp())) {
        pthread_mutex_lock(&lock);
        quiet_since = seconds_now();
        running = pthread_create(&painter, NULL, paint, NULL) == 0;
        pthread_mutex_unlock(&lock);
    }
}

void progress_stop(void) {
    pthread_mutex_lock(&lock);
    bool was_running = running;
    running = false;
    erase();
    pthread_cond_signal(&stop_signal);
    pthread_mutex_unlock(&lock);
    if (was_running)
        pthread_join(painter, NULL);
}

void progress_set_activity(const char *activity) {
    pthread_mutex_lock(&lock);
    erase();
    current_activity = activity;
    activity_began = seconds_now();
    pthread_mutex_unlock(&lock);
}

void progress_add(uint64_t bytes, uint64_t files) {
    total_bytes += bytes;
    total_files += files;
}

void progress_hide(void) {
    pthread_mutex_lock(&lock);
    erase();
}

void progress_release(void) {
    quiet_since = seconds_now();
    pthread_mutex_unlock(&lock);
}
