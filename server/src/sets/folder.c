#include "sets/folder.h"

#include "base/files.h"
#include "base/pool.h"
#include "sets/list_limits.h"
#include "sets/sorted.h"

#include <common/pattern_file.h>
#include <dirent.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

/* The reader's messages advise the command's flags. */
#define FLAG_HINT                                                                                  \
    "the flags named here are for 'trawl compile -f FILE -o SET_FILE', whose output this folder "  \
    "can serve; trawld itself has --sets-comments and --sets-trim"

typedef struct watched_file {
    char file_name[NAME_MAX + 1];
    char name[NAME_MAX + 1]; /* without the extension */
    uint64_t stamp;          /* at this look; 0 if it is gone */
    uint64_t earlier_stamp;  /* at the look before */
    uint64_t tried_stamp;    /* when it was last read */
    bool serving;            /* this file, in some version, is behind the name */
    bool bad;
} watched_file;

struct folder {
    const config *settings;
    catalog *sets;
    sorted files;
    bool unreadable;
    _Atomic uint64_t bad_files;

    pthread_t thread;
    bool running;
    pthread_mutex_t lock;
    pthread_cond_t signal;
    bool reload_wanted;
    atomic_bool stopping;
};

/* Hidden files, among them a ConfigMap's own links, and what editors and package tools leave. */
static bool is_ignored(const char *file_name) {
    static const char *const endings[] = {".bak", ".tmp",      ".swp",      ".orig",     ".part",
                                          ".md",  ".dpkg-old", ".dpkg-new", ".dpkg-dist"};
    for (size_t index = 0; index < sizeof endings / sizeof *endings; index++)
        if (strcmp(file_name + name_stem_length(file_name), endings[index]) == 0)
            return true;
    return *file_name == '.' || *file_name == '#' || file_name[strlen(file_name) - 1] == '~';
}

static bool note_file(folder *self, const char *file_name, failure *why) {
    char path[PATH_MAX];
    if (!file_join(path, self->settings->sets_dir, file_name, why))
        return false;
    uint64_t stamp = file_stamp(path);
    watched_file *file = sorted_find(&self->files, file_name);
    if (!file && stamp != 0) {
        if (!sorted_reserve(&self->files) || !(file = calloc(1, sizeof *file)))
            return fail_memory(why);
        memcpy(file->file_name, file_name, strlen(file_name));
        memcpy(file->name, file_name, name_stem_length(file_name));
        sorted_insert(&self->files, file);
    }
    if (file)
        file->stamp = stamp;
    return true;
}

static bool take_stamps(folder *self, failure *why) {
    struct dirent **entries;
    int count = scandir(self->settings->sets_dir, &entries, NULL, NULL);
    if (count < 0)
        return fail_system(why, errno, "list", self->settings->sets_dir);
    for (size_t index = 0; index < sorted_count(&self->files); index++) {
        watched_file *file = sorted_at(&self->files, index);
        file->earlier_stamp = file->stamp;
        file->stamp = 0;
    }
    bool sound = true;
    for (int index = 0; index < count; free(entries[index++]))
        if (sound && !is_ignored(entries[index]->d_name))
            sound = note_file(self, entries[index]->d_name, why);
    free(entries);
    return sound;
}

/* The other file that is behind this one's name, if there is one. */
static watched_file *rival_of(const folder *self, const watched_file *file) {
    for (size_t index = 0; index < sorted_count(&self->files); index++) {
        watched_file *other = sorted_at(&self->files, index);
        if (other != file && other->serving && strcmp(other->name, file->name) == 0)
            return other;
    }
    return NULL;
}

static void log_doubt(void *context, const char *message) {
    (void)context;
    log_warning("a pattern file may not mean what it says", LOG_TEXT("detail", message),
                LOG_TEXT("hint", FLAG_HINT));
}

static trawl_list *read_patterns(const config *settings, const char *path, failure *why) {
    pattern_options options = {.case_mode = settings->sets_case,
                               .boundary = settings->sets_boundary,
                               .comments = settings->sets_comments,
                               .trim = settings->sets_trim,
                               .hide_text = true,
                               .warn = log_doubt};
    pattern_error error;
    trawl_list *list = pattern_file_read(path, &options, &error);
    if (!list)
        (void)fail(why, INVALID_ARGUMENT, "%s", error.message);
    return list;
}

/* False without a failure if the file changed while it was read. */
static bool serve(folder *self, watched_file *file, failure *why) {
    char path[PATH_MAX];
    watched_file *rival = rival_of(self, file);
    if (rival && rival->stamp != 0)
        return fail(why, ALREADY_EXISTS, "another file has the name '%s' already", file->name);
    if (!name_check(file->name, "its name", why) ||
        !file_join(path, self->settings->sets_dir, file->file_name, why))
        return false;
    trawl_list *list = read_patterns(self->settings, path, why);
    live_set *set = NULL;
    if (list && file_stamp(path) == file->stamp && check_list(&self->settings->limits, list, why))
        set = catalog_compile(self->sets, list, why);
    trawl_list_free(list);
    set_change change = {.name = file->name, .extension = file->file_name + strlen(file->name)};
    set_view view = {0};
    bool served = set && catalog_publish(self->sets, set, &change, &view, why);
    live_set_release(view.set);
    live_set_release(set);
    if (served && rival)
        rival->serving = false;
    return served;
}

static void refresh(folder *self, watched_file *file) {
    failure why = {0};
    file->tried_stamp = file->stamp;
    file->serving |= serve(self, file, &why);
    file->bad = why.code != GRPC_STATUS_OK;
    bool advises_flag = why.code == GRPC_STATUS_INVALID_ARGUMENT && strstr(why.message, " --");
    if (file->bad)
        log_error(file->serving ? "a pattern file is bad; its old version stays"
                                : "a pattern file is not served",
                  LOG_TEXT("file", file->file_name), LOG_TEXT("reason", why.message),
                  advises_flag ? LOG_TEXT("hint", FLAG_HINT) : (log_field){0});
}

static void drop(folder *self, watched_file *file) {
    failure ignored = {0};
    if (file->serving)
        catalog_remove(self->sets, file->name, 0, true, &ignored);
    sorted_remove(&self->files, file);
    for (size_t index = 0; index < sorted_count(&self->files); index++) {
        watched_file *other = sorted_at(&self->files, index);
        if (strcmp(other->name, file->name) == 0)
            other->tried_stamp = 0; /* the name is free for it now */
    }
    free(file);
}

/* Unless `at_once`, a change counts when two looks agree on it, so that a file which is being
 * written or replaced is neither read nor missed. */
static bool look(folder *self, bool at_once, failure *why) {
    if (!take_stamps(self, why))
        return false;
    uint64_t bad = 0;
    for (size_t index = 0; index < sorted_count(&self->files) && !self->stopping; index++) {
        watched_file *file = sorted_at(&self->files, index);
        bool changed = file->stamp == file->earlier_stamp && file->stamp != file->tried_stamp;
        if (file->stamp != 0 && (at_once || changed))
            refresh(self, file);
        bad += file->stamp != 0 && file->bad;
    }
    for (size_t index = sorted_count(&self->files); index-- > 0;) {
        watched_file *file = sorted_at(&self->files, index);
        if (file->stamp == 0 && (at_once || file->earlier_stamp == 0))
            drop(self, file);
    }
    self->bad_files = bad;
    return true;
}

/* Returns whether a reload was asked for. */
static bool wait_for_next_look(folder *self) {
    struct timespec until = clock_timespec(clock_now() + self->settings->reload_interval);
    pthread_mutex_lock(&self->lock);
    while (!self->reload_wanted && pthread_cond_timedwait(&self->signal, &self->lock, &until) == 0)
        continue;
    bool wanted = self->reload_wanted;
    self->reload_wanted = false;
    pthread_mutex_unlock(&self->lock);
    return wanted;
}

static void *watch(void *argument) {
    folder *self = argument;
    pool_enter_background("trawld-files");
    for (bool at_once; at_once = wait_for_next_look(self), !self->stopping;) {
        failure why = {0};
        bool readable = look(self, at_once, &why);
        if (!readable && !self->unreadable)
            log_error("the sets folder is unreadable; its sets stay",
                      LOG_TEXT("reason", why.message));
        self->unreadable = !readable;
    }
    return NULL;
}

folder *folder_open(const config *settings, catalog *sets, failure *why) {
    folder *self = malloc(sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    *self = (folder){.settings = settings, .sets = sets, .lock = PTHREAD_MUTEX_INITIALIZER};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&self->signal, &attributes);
    pthread_condattr_destroy(&attributes);
    self->running = look(self, true, why) && pthread_create(&self->thread, NULL, watch, self) == 0;
    if (self->running)
        return self;
    (void)fail(why, RESOURCE_EXHAUSTED, "cannot start a thread for --sets-dir");
    folder_close(self);
    return NULL;
}

void folder_reload(folder *self) {
    pthread_mutex_lock(&self->lock);
    self->reload_wanted = true;
    pthread_cond_signal(&self->signal);
    pthread_mutex_unlock(&self->lock);
}

uint64_t folder_bad_files(folder *self) {
    return self->bad_files;
}

void folder_close(folder *self) {
    if (!self)
        return;
    self->stopping = true;
    folder_reload(self);
    if (self->running)
        pthread_join(self->thread, NULL);
    for (size_t index = 0; index < sorted_count(&self->files); index++)
        free(sorted_at(&self->files, index));
    sorted_free(&self->files);
    pthread_cond_destroy(&self->signal);
    free(self);
}
