#include "folder/folder.h"

#include "base/pool.h"
#include "folder/list_file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file that differs at every look for this long raises the alert. */
#define LONGEST_CHANGE (60 * SECOND)

typedef struct watched_file {
    list_file list;          /* begins with the file's name */
    char name[NAME_MAX + 1]; /* without the extension */
    uint64_t stamp;          /* at this look; 0 if the folder does not list it */
    uint64_t earlier_stamp;  /* at the look before */
    uint64_t tried_stamp;    /* when it was last read */
    nanoseconds settled_at;  /* the last look at which it was as at the one before */
    dev_t device;            /* of the folder that last listed it */
    bool serving;            /* this file, in some version, is behind the name */
    failure problem;         /* why it is not served as it stands */
    catalog_stats tried_in;  /* how full the catalog was then */
} watched_file;

struct folder {
    list_folder lists;
    catalog *sets;
    sorted files;
    dev_t device;
    bool unreadable;
    _Atomic uint64_t bad_files;
    atomic_bool ready;

    pthread_t thread;
    bool running;
    pthread_mutex_t lock;
    pthread_cond_t signal;
    bool reload_wanted;
    atomic_bool stopping;
};

/* ---- Listing ---- */

/* Hidden files, among them a ConfigMap's own links, and what editors and package tools leave. */
static bool is_ignored(const char *file_name) {
    static const char *const endings[] = {".bak", ".tmp",      ".swp",      ".orig",     ".part",
                                          ".md",  ".dpkg-old", ".dpkg-new", ".dpkg-dist"};
    const char *ending = strrchr(file_name, '.');
    for (size_t index = 0; ending && index < sizeof endings / sizeof *endings; index++)
        if (strcmp(ending, endings[index]) == 0)
            return true;
    return *file_name == '.' || *file_name == '#' || file_name[strlen(file_name) - 1] == '~';
}

/* The length of the list's name in the name of its flags, or 0 if this is no such file. */
static size_t flags_owner_length(const char *file_name) {
    const char *dot = strrchr(file_name, '.');
    return dot && strcmp(dot, FLAGS_ENDING) == 0 ? (size_t)(dot - file_name) : 0;
}

static bool are_flags_of_a_list(const folder *self, const char *file_name) {
    char owner[NAME_MAX + 1] = "";
    memcpy(owner, file_name, flags_owner_length(file_name));
    const watched_file *file = sorted_find(&self->files, owner);
    return file && file->stamp != 0;
}

static bool note_file(folder *self, const char *file_name, failure *why) {
    watched_file *file = sorted_find(&self->files, file_name);
    if (!file || !file->serving) {
        failure kind = {0};
        if (!list_file_check_kind(file_name, &self->lists, &kind) && kind.code == FAILURE_NOT_FOUND)
            return true;
    }
    if (!file) {
        if (!sorted_reserve(&self->files) || !(file = calloc(1, sizeof *file)))
            return fail_memory(why);
        memcpy(file->list.file_name, file_name, strlen(file_name));
        memcpy(file->name, file_name, pattern_file_stem_length(file_name));
        file->settled_at = clock_now();
        sorted_insert(&self->files, file);
    }
    file->stamp = list_file_stamp(&file->list, &self->lists);
    file->device = self->device;
    return true;
}

/* Returns the number of entries, or -1. They are in order, so that a list comes before its flags.
 * One descriptor gives both them and the device, which an unmount could otherwise come between. */
static int list_entries(folder *self, struct dirent ***entries, failure *why) {
    const char *path = self->lists.settings->sets_dir;
    struct stat status;
    int count = -1, descriptor = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0 && fstat(descriptor, &status) == 0) {
        self->device = status.st_dev;
        count = scandirat(descriptor, ".", entries, NULL, alphasort);
    }
    if (count < 0)
        failure_set_system(why, errno, "list", path);
    if (descriptor >= 0)
        close(descriptor);
    return count;
}

/* Only the listing says that a file is gone. One that cannot be examined is still there. */
static bool take_stamps(folder *self, failure *why) {
    struct dirent **entries = NULL;
    int count = list_entries(self, &entries, why);
    bool sound = count >= 0;
    for (size_t index = 0; sound && index < sorted_count(&self->files); index++) {
        watched_file *file = sorted_at(&self->files, index);
        file->earlier_stamp = file->stamp;
        file->stamp = 0;
    }
    for (int index = 0; index < count; free(entries[index++])) {
        const char *file_name = entries[index]->d_name;
        if (sound && !is_ignored(file_name) && !are_flags_of_a_list(self, file_name))
            sound = note_file(self, file_name, why);
    }
    free(entries);
    return sound;
}

/* ---- Serving ---- */

/* The other file that is behind this one's name, if there is one. */
static watched_file *rival_of(const folder *self, const watched_file *file) {
    for (size_t index = 0; index < sorted_count(&self->files); index++) {
        watched_file *other = sorted_at(&self->files, index);
        if (other != file && other->serving && strcmp(other->name, file->name) == 0)
            return other;
    }
    return NULL;
}

static bool check_name(folder *self, const watched_file *file, failure *why) {
    if (flags_owner_length(file->list.file_name) > 0)
        return fail(why, INVALID_ARGUMENT,
                    "these flags have no list; those of names.txt go in names.txt" FLAGS_ENDING);
    const watched_file *rival = rival_of(self, file);
    if (rival && rival->stamp != 0)
        return fail(why, ALREADY_EXISTS, "another file has the name '%s' already", file->name);
    return name_check(file->name, "its name", why) &&
           catalog_check_owner(self->sets, file->name, true, why);
}

static bool publish(folder *self, watched_file *file, const trawl_list *list, failure *why) {
    compile_terms terms = {.name = file->name, .cancel = self->lists.cancel};
    set_change change = {.name = file->name,
                         .extension = file->list.file_name + strlen(file->name)};
    set_view view = {0};
    live_set *set = catalog_compile(self->sets, list, &terms, why);
    bool published = set && catalog_publish(self->sets, set, &change, &view, why);
    live_set_release(view.set);
    live_set_release(set);
    return published;
}

static void stop_serving(watched_file *file) {
    file->serving = false;
    file->list.digest = 0;
    file->list.pattern_count = 0;
}

/* Reads the list twice if need be, since only the first reading tells which files it has. Returns
 * false without a failure if one of them changed meanwhile. */
static bool read_steady(folder *self, watched_file *file, list_version *version, failure *why) {
    for (int reading = 0; reading < 2; reading++) {
        *why = (failure){0};
        trawl_list_free(version->list);
        file->tried_stamp = file->stamp;
        bool sound = list_file_read(&file->list, &self->lists, version, why);
        file->stamp = list_file_stamp(&file->list, &self->lists);
        if (file->stamp == file->tried_stamp)
            return sound;
        if (file->list.exception_files.size == 0)
            break;
    }
    *why = (failure){0};
    return false;
}

static void note_problem(folder *self, watched_file *file, const failure *why) {
    bool is_news = strcmp(why->message, file->problem.message) != 0;
    bool advises_flag = why->code == FAILURE_INVALID_ARGUMENT && strstr(why->message, " --");
    file->problem = *why;
    if (is_news && !self->stopping)
        log_error(file->serving ? "a pattern file is bad; its old version stays"
                                : "a pattern file is not served",
                  LOG_TEXT("file", file->list.file_name), LOG_TEXT("reason", why->message),
                  advises_flag ? LOG_TEXT("hint", FLAG_HINT) : (log_field){0});
}

static void refresh(folder *self, watched_file *file) {
    failure why = {0};
    list_version version = {0};
    watched_file *rival = rival_of(self, file);
    if (rival && rival->stamp == 0) /* the list has changed its extension, and may not shrink */
        file->list.pattern_count = rival->list.pattern_count;
    file->tried_stamp = file->stamp;
    file->tried_in = catalog_statistics(self->sets);
    bool served = check_name(self, file, &why) && read_steady(self, file, &version, &why) &&
                  (!version.list || publish(self, file, version.list, &why));
    trawl_list_free(version.list);
    if (served) {
        if (rival)
            stop_serving(rival);
        file->serving = true;
        file->problem = (failure){0};
        file->list.digest = version.digest;
        file->list.pattern_count = version.pattern_count;
    } else if (why.code != FAILURE_NONE) {
        note_problem(self, file, &why);
    }
}

/* Whether what stood in a file's way may have gone, though the file is the same. */
static bool is_worth_retrying(folder *self, const watched_file *file) {
    if (file->problem.code == FAILURE_ALREADY_EXISTS) {
        const watched_file *rival = rival_of(self, file);
        return !rival || rival->earlier_stamp == 0;
    }
    if (file->problem.code != FAILURE_RESOURCE_EXHAUSTED)
        return file->problem.code == FAILURE_UNAVAILABLE;
    catalog_stats now = catalog_statistics(self->sets);
    return now.named_bytes < file->tried_in.named_bytes || now.names < file->tried_in.names;
}

/* Unless `at_once`, a change counts when two looks agree on it, so that a file which is being
 * written or replaced is neither read nor missed. */
static void follow_file(folder *self, watched_file *file, bool at_once) {
    failure why = {0};
    if (file->serving && !catalog_check_owner(self->sets, file->name, true, &why)) {
        stop_serving(file); /* another replica has stored a set under its name */
        note_problem(self, file, &why);
    }
    if (at_once || file->stamp == file->earlier_stamp) {
        file->settled_at = clock_now();
        if (at_once || file->stamp != file->tried_stamp || is_worth_retrying(self, file))
            refresh(self, file);
    } else if (clock_now() - file->settled_at > LONGEST_CHANGE) {
        (void)fail(&why, UNAVAILABLE, "it has changed at every look for over a minute");
        note_problem(self, file, &why);
    }
}

/* A list that has changed its extension keeps its old version until the new file is served. */
static bool has_successor(const folder *self, const watched_file *file) {
    for (size_t index = 0; index < sorted_count(&self->files); index++) {
        const watched_file *other = sorted_at(&self->files, index);
        if (other->stamp != 0 && strcmp(other->name, file->name) == 0 &&
            flags_owner_length(other->list.file_name) == 0)
            return true;
    }
    return false;
}

static void free_file(folder *self, watched_file *file) {
    list_file_free(&file->list, &self->lists);
    sorted_remove(&self->files, file);
    free(file);
}

static void follow_absence(folder *self, watched_file *file, bool at_once) {
    failure why = {0};
    if (file->serving && file->device != self->device && !at_once) {
        (void)fail(&why, UNAVAILABLE,
                   "it went with the file system that was mounted there; SIGHUP drops its set");
        note_problem(self, file, &why);
    } else if (file->serving && has_successor(self, file)) {
        file->problem = why; /* the successor has the alert, if there is cause for one */
    } else if (at_once || file->earlier_stamp == 0) {
        if (file->serving)
            catalog_remove(self->sets, file->name, 0, true, &why);
        free_file(self, file);
    }
}

static bool look(folder *self, bool at_once, failure *why) {
    writers_update(&self->lists.writers);
    if (!take_stamps(self, why)) {
        self->bad_files = sorted_count(&self->files) > 0 ? sorted_count(&self->files) : 1;
        return false;
    }
    for (size_t index = 0; index < sorted_count(&self->files) && !self->stopping; index++) {
        watched_file *file = sorted_at(&self->files, index);
        if (file->stamp != 0)
            follow_file(self, file, at_once);
    }
    for (size_t index = sorted_count(&self->files); index-- > 0;) {
        watched_file *file = sorted_at(&self->files, index);
        if (file->stamp == 0)
            follow_absence(self, file, at_once);
    }
    uint64_t bad = 0, serving = 0;
    for (size_t index = 0; index < sorted_count(&self->files); index++) {
        const watched_file *file = sorted_at(&self->files, index);
        bad += file->problem.code != FAILURE_NONE;
        serving += file->serving;
    }
    self->bad_files = bad;
    if (serving == sorted_count(&self->files))
        self->ready = true;
    return true;
}

/* ---- The thread ---- */

static bool is_stopping(void *self) {
    return ((folder *)self)->stopping;
}

/* Returns whether a reload was asked for. */
static bool wait_for_next_look(folder *self) {
    struct timespec until = clock_timespec(clock_now() + self->lists.settings->reload_interval);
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
    *self = (folder){.lists = {.settings = settings, .cancel = {is_stopping, self}},
                     .sets = sets,
                     .lock = PTHREAD_MUTEX_INITIALIZER};
    writers_open(&self->lists.writers, settings->sets_dir);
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

bool folder_is_ready(folder *self) {
    return self->ready;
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
    for (size_t count; (count = sorted_count(&self->files)) > 0;)
        free_file(self, sorted_at(&self->files, count - 1));
    sorted_free(&self->files);
    writers_close(&self->lists.writers);
    pthread_cond_destroy(&self->signal);
    free(self);
}
