#include "base/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#include "base/terminal.h"
#include "common/clock.h"

#define PATIENCE_SECONDS 1.0
#define REDRAW_INTERVAL (200 * MILLISECOND)

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t stop_signal = PTHREAD_COND_INITIALIZER;
static pthread_t painter;
static atomic_bool running;
static bool visible;
static const char *current_activity;
static double activity_began;
static double quiet_since;
static _Atomic uint64_t text_bytes;
static _Atomic uint64_t file_count;
static _Atomic uint64_t total_bytes; /* 0 while it is not known */
static _Atomic uint64_t done_bytes;

static void erase(void) {
    if (visible) {
        fputs(ERASE_LINE, stderr);
        visible = false;
    }
}

/* Such as ", 42%, 3 min left", at the speed so far; nothing unless the total is known. */
static void describe_share(char *text, size_t size, double elapsed) {
    double share = (double)done_bytes / (double)(total_bytes > 0 ? total_bytes : 1);
    text[0] = '\0';
    if (total_bytes == 0 || share == 0 || share > 1)
        return;
    double left = elapsed * (1 - share) / share;
    int percent = (int)(share * 100);
    if (left < 100)
        snprintf(text, size, ", %d%%, %d s left", percent, (int)left + 1);
    else if (left < 100 * 60)
        snprintf(text, size, ", %d%%, %.0f min left", percent, left / 60);
    else
        snprintf(text, size, ", %d%%, %.1f h left", percent, left / 3600);
}

static void draw(void) {
    double now = seconds_now();
    double elapsed = now - activity_began;
    double megabytes = (double)text_bytes / 1e6;
    uint64_t files = file_count;
    bool is_trickle = files == 1 && megabytes < 1; /* a followed log, or someone typing */
    if (current_activity == NULL || is_trickle || now - quiet_since < PATIENCE_SECONDS)
        return;
    char share[64];
    describe_share(share, sizeof share, elapsed);
    if (files == 0)
        fprintf(stderr, ERASE_LINE "%s: %.0f s", current_activity, elapsed);
    else
        fprintf(stderr, ERASE_LINE "%s: %" PRIu64 " file%s, %.0f MB, %.0f MB/s%s", current_activity,
                files, files == 1 ? "" : "s", megabytes, megabytes / elapsed, share);
    visible = true;
}

static void *paint(void *unused) {
    (void)unused;
    pthread_mutex_lock(&lock);
    while (running) {
        draw();
        struct timespec next = clock_timespec(clock_now() + REDRAW_INTERVAL);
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

bool progress_is_running(void) {
    return running;
}

/* Threads would fight over the counter, so it is left alone when nobody looks. */
static void add(_Atomic uint64_t *counter, uint64_t amount) {
    if (running)
        *counter += amount;
}

void progress_add_file(void) {
    add(&file_count, 1);
}

void progress_add_text(uint64_t bytes) {
    add(&text_bytes, bytes);
}

void progress_set_total(uint64_t bytes) {
    total_bytes = bytes;
}

void progress_add_done(uint64_t bytes) {
    add(&done_bytes, bytes);
}

void progress_hide(void) {
    pthread_mutex_lock(&lock);
    erase();
}

void progress_release(void) {
    quiet_since = seconds_now();
    pthread_mutex_unlock(&lock);
}
