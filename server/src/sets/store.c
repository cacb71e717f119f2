#include "sets/store.h"

#include "base/files.h"
#include "base/log.h"
#include "sets/names.h"

#include <common/text.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* No set's name starts with a dot. */
#define LOCK_FILE ".lock"
#define PARTIAL_FILE ".partial"

/* What follows the name of a file that is set aside: while its set is missing, and afterwards. The
 * alert is thus kept in the folder itself, and outlasts any number of restarts. */
#define DAMAGED ".damaged"
#define SUPERSEDED ".superseded"

struct store {
    const char *path;
    int folder;
    int lock;
    bool had_damage; /* when it was loaded; if not, nobody need look for any */
};

typedef struct file_name {
    char text[NAME_MAX + 1];
} file_name;

static file_name file_name_of(const char *name, uint64_t version) {
    file_name result;
    snprintf(result.text, sizeof result.text, "%s@%" PRIu64 ".trawl", name, version);
    return result;
}

/* The version in a name that begins NAME@VERSION.trawl, or else 0. `rest` gets what follows. */
static uint64_t parse_file_name(const char *text, char name[MAX_NAME_BYTES + 1],
                                const char **rest) {
    size_t length = strcspn(text, "@");
    if (!text[length] || length > MAX_NAME_BYTES)
        return 0;
    *(char *)mempcpy(name, text, length) = '\0';
    uint64_t version = strtoull(text + length + 1, NULL, 10);
    file_name proper = file_name_of(name, version);
    failure ignored = {0};
    if (!name_check(name, "name", &ignored) || strncmp(text, proper.text, strlen(proper.text)) != 0)
        return 0;
    if (rest)
        *rest = text + strlen(proper.text);
    return version;
}

static int is_set_file(const struct dirent *entry) {
    char name[MAX_NAME_BYTES + 1];
    const char *rest = "";
    return parse_file_name(entry->d_name, name, &rest) != 0 && !*rest;
}

static int is_damaged_file(const struct dirent *entry) {
    char name[MAX_NAME_BYTES + 1];
    const char *rest = "";
    return parse_file_name(entry->d_name, name, &rest) != 0 &&
           strncmp(rest, DAMAGED, strlen(DAMAGED)) == 0;
}

/* By name, and then from the latest version down. */
static int latest_first(const struct dirent **one, const struct dirent **other) {
    char names[2][MAX_NAME_BYTES + 1] = {"", ""};
    uint64_t first = parse_file_name((*one)->d_name, names[0], NULL);
    uint64_t second = parse_file_name((*other)->d_name, names[1], NULL);
    int order = strcmp(names[0], names[1]);
    return order ? order : (first < second) - (first > second);
}

/* Like mkdir -p, and each new folder is on disk afterwards. */
static bool make_folders(const char *path, failure *why) {
    char prefix[PATH_MAX], parent[PATH_MAX];
    if (!file_join(prefix, path, "", why))
        return false;
    for (char *slash = prefix; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        if (access(prefix, F_OK) == 0)
            continue;
        if (mkdir(prefix, 0700) != 0 && errno != EEXIST)
            return fail_system(why, errno, "create", prefix);
        int above = file_join(parent, prefix, "..", why) ? open(parent, O_RDONLY | O_CLOEXEC) : -1;
        if (above >= 0) {
            fsync(above);
            close(above);
        }
    }
    return true;
}

static bool lock_folder(store *self, failure *why) {
    if ((self->folder = open(self->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0)
        return fail_system(why, errno, "open", self->path);
    if ((self->lock = openat(self->folder, LOCK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0600)) < 0)
        return fail_system(why, errno, "write in", self->path);
    if (flock(self->lock, LOCK_EX | LOCK_NB) == 0)
        return true;
    if (errno != EWOULDBLOCK)
        return fail_system(why, errno, "lock", self->path);
    return fail(why, FAILED_PRECONDITION, "another trawld is using the data folder '%s'",
                text_show(self->path).text);
}

store *store_open(const char *path, failure *why) {
    store *self = malloc(sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    *self = (store){.path = path, .folder = -1, .lock = -1};
    if (!make_folders(path, why) || !lock_folder(self, why)) {
        store_close(self);
        return NULL;
    }
    unlinkat(self->folder, PARTIAL_FILE, 0);
    return self;
}

void store_close(store *self) {
    if (self && self->lock >= 0)
        close(self->lock);
    if (self && self->folder >= 0)
        close(self->folder);
    free(self);
}

bool store_holds_sets(const char *path) {
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_set_file, NULL);
    for (int index = 0; index < count; index++)
        free(entries[index]);
    free(entries);
    return count > 0;
}

/* ---- Damage ---- */

/* Renames `file` to NAME@VERSION.trawl with the ending, and a number if that is taken. */
static bool set_aside(const store *self, const char *file, file_name proper, const char *ending,
                      char aside[PATH_MAX]) {
    snprintf(aside, PATH_MAX, "%s%s", proper.text, ending);
    for (unsigned copy = 2; faccessat(self->folder, aside, F_OK, 0) == 0; copy++)
        snprintf(aside, PATH_MAX, "%s%s-%u", proper.text, ending, copy);
    return renameat(self->folder, file, self->folder, aside) == 0;
}

/* Ends the alert for the name's damaged files up to that version, since the set is back. */
static void supersede_damage(const store *self, const char *name, uint64_t newest) {
    struct dirent **entries = NULL;
    int count = self->had_damage ? scandir(self->path, &entries, is_damaged_file, NULL) : 0;
    for (int index = 0; index < count; free(entries[index++])) {
        char owner[MAX_NAME_BYTES + 1] = "", aside[PATH_MAX];
        uint64_t version = parse_file_name(entries[index]->d_name, owner, NULL);
        if (strcmp(owner, name) == 0 && version <= newest)
            set_aside(self, entries[index]->d_name, file_name_of(name, version), SUPERSEDED, aside);
    }
    free(entries);
}

static uint64_t count_damage(const store *self, bool logs) {
    struct dirent **entries;
    int count = scandir(self->path, &entries, is_damaged_file, latest_first);
    if (count < 0)
        return 1; /* the alert must not end because nobody can look */
    uint64_t names = 0;
    char name[MAX_NAME_BYTES + 1] = "", counted[MAX_NAME_BYTES + 1] = "";
    for (int index = 0; index < count; free(entries[index++])) {
        parse_file_name(entries[index]->d_name, name, NULL);
        names += strcmp(name, counted) != 0;
        memcpy(counted, name, sizeof counted);
        if (logs)
            log_error("a stored set is missing; restore it, store it again, or delete this file",
                      LOG_TEXT("name", name), LOG_TEXT("file", entries[index]->d_name));
    }
    free(entries);
    return names;
}

uint64_t store_damaged_sets(store *self) {
    return self->had_damage ? count_damage(self, false) : 0;
}

/* ---- Loading ---- */

static bool read_file(const char *path, byte_buffer *contents, failure *why) {
    int problem = byte_buffer_append_path(contents, path, SIZE_MAX);
    struct stat status;
    if (problem == EACCES && stat(path, &status) == 0)
        return fail(why, FAILED_PRECONDITION,
                    "cannot read '%s': it belongs to user %u and has mode %04o, but trawld runs as "
                    "user %u; give restored files to that user with chown, and mode 0600",
                    text_show(path).text, status.st_uid, status.st_mode & 07777, geteuid());
    return problem == 0 || fail_system(why, problem, "read", path);
}

static bool note_damage(store *self, file_name file, const char *reason, failure *why) {
    char aside[PATH_MAX];
    if (!set_aside(self, file.text, file, DAMAGED, aside))
        return fail_system(why, errno, "set aside", file.text);
    log_error("a stored set is damaged, and was set aside", LOG_TEXT("file", aside),
              LOG_TEXT("reason", reason));
    return true;
}

/* Leaves `*list` NULL if the file is damaged. Any other trouble stops the start: the file may be
 * sound, and a server without it would let the name begin again at version 1. */
static bool read_list(store *self, file_name file, trawl_list **list, failure *why) {
    char path[PATH_MAX];
    byte_buffer contents = {0};
    trawl_error error;
    bool sound = file_join(path, self->path, file.text, why) && read_file(path, &contents, why);
    if (sound &&
        trawl_list_load(byte_buffer_string(&contents), contents.size, list, &error) != TRAWL_OK)
        sound = error.status == TRAWL_ERROR_DAMAGED
                    ? note_damage(self, file, error.message, why)
                    : fail(why, FAILED_PRECONDITION, "cannot load '%s': %s", text_show(path).text,
                           error.message);
    byte_buffer_free(&contents);
    return sound;
}

bool store_load(store *self, store_visitor *visit, void *context, failure *why) {
    struct dirent **entries;
    int count = scandir(self->path, &entries, is_set_file, latest_first);
    if (count < 0)
        return fail_system(why, errno, "list", self->path);
    self->had_damage = count_damage(self, false) > 0;
    bool sound = true;
    char name[MAX_NAME_BYTES + 1] = "", loaded[MAX_NAME_BYTES + 1] = "";
    for (int index = 0; index < count; free(entries[index++])) {
        uint64_t version = parse_file_name(entries[index]->d_name, name, NULL);
        file_name file = file_name_of(name, version);
        trawl_list *list = NULL;
        if (strcmp(name, loaded) == 0) {
            unlinkat(self->folder, file.text, 0); /* a crash came between a save's two steps */
        } else if (sound && (sound = read_list(self, file, &list, why)) && list) {
            sound = visit(context, name, version, list, why);
            supersede_damage(self, name, version);
            memcpy(loaded, name, sizeof loaded);
        }
        trawl_list_free(list);
    }
    free(entries);
    self->had_damage = sound && count_damage(self, true) > 0;
    return sound;
}

/* ---- Changing ---- */

static int write_output(void *file, const void *data, size_t size) {
    return fwrite(data, 1, size, file) != size;
}

/* Returns 0 or an errno value. */
static int write_partial(const store *self, const trawl_list *list) {
    int descriptor =
        openat(self->folder, PARTIAL_FILE, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (descriptor < 0)
        return errno;
    FILE *file = fdopen(descriptor, "w");
    if (!file) {
        close(descriptor);
        return ENOMEM;
    }
    int problem = 0;
    if (trawl_list_save(list, write_output, file, NULL) != TRAWL_OK)
        problem = ferror(file) && errno ? errno : ENOMEM;
    else if (fflush(file) != 0 || fsync(descriptor) != 0)
        problem = errno;
    return fclose(file) != 0 && problem == 0 ? errno : problem;
}

static bool refuse_change(int problem, const char *action, const char *file, failure *why) {
    failure_set_system(why, problem, action, file);
    log_error("a change to the data folder failed", LOG_TEXT("reason", why->message));
    return false;
}

bool store_save(store *self, const char *name, uint64_t version, const trawl_list *list,
                failure *why) {
    file_name file = file_name_of(name, version);
    int problem = write_partial(self, list);
    if (problem == 0 && (renameat(self->folder, PARTIAL_FILE, self->folder, file.text) != 0 ||
                         fsync(self->folder) != 0))
        problem = errno;
    if (problem != 0) {
        unlinkat(self->folder, PARTIAL_FILE, 0);
        unlinkat(self->folder, file.text, 0);
        return refuse_change(problem, "store", file.text, why);
    }
    unlinkat(self->folder, file_name_of(name, version - 1).text, 0);
    supersede_damage(self, name, UINT64_MAX);
    return true;
}

bool store_delete(store *self, const char *name, uint64_t version, failure *why) {
    file_name file = file_name_of(name, version);
    /* The first sync makes sure that the version before cannot come back in this one's place. */
    if (fsync(self->folder) != 0 ||
        (unlinkat(self->folder, file.text, 0) != 0 && errno != ENOENT) || fsync(self->folder) != 0)
        return refuse_change(errno, "delete", file.text, why);
    return true;
}
