#include "rewrite/file_reporter.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/limits.h>
#include <stdlib.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/files.h"
#include "base/new_file.h"

typedef struct file_state {
    struct stat original;
    int folder;
    const char *name;
    new_file file;
    bool has_file;
    compressor *packer; /* as the input was compressed, if at all */
    byte_buffer pending;
} file_state;

static destinations *places_of(const input_job *job) {
    return ((const file_settings *)job->plan->settings)->places;
}

static bool is_in_place(const input_job *job) {
    return places_of(job)->folder_path == NULL;
}

static bool intercept(input_job *job) {
    if (destinations_hold(places_of(job), &job->input))
        return true;
    if (job->input.error != 0)
        return false;
    failure why = {0};
    if (!job->input.is_regular)
        job_fail(
            job, JOB_INPUT_FAILED,
            "not a regular file; without --output-dir and --in-place it goes to standard output");
    else if (!destinations_claim(places_of(job), &job->input, &why))
        job_fail(job, JOB_INPUT_FAILED, why.message);
    return job->outcome != JOB_FINE;
}

static bool check_write(int error, failure *why) {
    return error == 0 || fail_because(why, "cannot write its copy: %s", strerror(error));
}

static bool write_to_file(void *context, const void *data, size_t size, failure *why) {
    const file_state *state = context;
    return check_write(file_write_all(state->file.descriptor, data, size), why);
}

static bool open_copy(input_job *job, failure *why) {
    file_state *state = job->state;
    state->folder = destinations_open_parent(places_of(job), &job->input, &state->name, why);
    if (state->folder < 0)
        return false;
    struct stat named;
    if (is_in_place(job) && fstatat(state->folder, state->name, &named, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISLNK(named.st_mode))
        return fail_because(why, "--in-place does not write through a link; name the file itself");
    if (fstat(job->reader->descriptor, &state->original) != 0)
        return fail_because(why, "%s", strerror(errno));
    state->has_file = check_write(new_file_open(&state->file, state->folder), why);
    if (state->has_file)
        state->packer = compressor_new(&job->reader->compressions, write_to_file, state, why);
    return state->packer != NULL;
}

static void begin(input_job *job) {
    failure why = {0};
    if (!open_copy(job, &why))
        job_fail(job, JOB_INPUT_FAILED, why.message);
}

static void write_pending(input_job *job) {
    file_state *state = job->state;
    byte_buffer *pending = &state->pending;
    failure why = {0};
    if (pending->failed)
        job_fail(job, JOB_RUN_FAILED, "out of memory");
    else if (pending->size > 0 &&
             !compressor_write(state->packer, pending->data, pending->size, &why))
        job_fail(job, JOB_INPUT_FAILED, why.message);
    pending->size = 0;
}

static int on_output(void *context, const void *data, size_t size) {
    input_job *job = context;
    file_state *state = job->state;
    byte_buffer_append(&state->pending, data, size);
    if (state->pending.size >= OUTPUT_BLOCK_BYTES)
        write_pending(job);
    return job_is_over(job);
}

/* Access lists and security labels are among them. One that cannot be copied is left out. */
static void copy_extended_attributes(int from, int to) {
    if (flistxattr(from, NULL, 0) <= 0)
        return;
    char *names = malloc(XATTR_LIST_MAX + XATTR_SIZE_MAX);
    ssize_t size = names != NULL ? flistxattr(from, names, XATTR_LIST_MAX) : 0;
    for (ssize_t at = 0; at < size; at += (ssize_t)strlen(names + at) + 1) {
        char *value = names + XATTR_LIST_MAX;
        ssize_t value_size = fgetxattr(from, names + at, value, XATTR_SIZE_MAX);
        if (value_size >= 0)
            fsetxattr(to, names + at, value, (size_t)value_size, 0);
    }
    free(names);
}

/* A file that takes the original's place keeps its owner too, if we may give files away. Only then
 * is it safe to keep the set-user-ID bit and its kin. */
static int copy_permissions(const input_job *job) {
    const file_state *state = job->state;
    const struct stat *original = &state->original;
    int copy = state->file.descriptor;
    mode_t kept_bits = ACCESSPERMS;
    if (is_in_place(job)) {
        if (fchown(copy, original->st_uid, original->st_gid) == 0)
            kept_bits = ALLPERMS;
        else if (fchown(copy, (uid_t)-1, original->st_gid) != 0 && errno != EPERM &&
                 errno != EINVAL)
            return errno;
        copy_extended_attributes(job->reader->descriptor, copy);
    }
    return fchmod(copy, original->st_mode & kept_bits) == 0 ? 0 : errno;
}

/* Replacing a file that was written to meanwhile would lose what was written. */
static bool check_unchanged(const file_state *state, failure *why) {
    const struct stat *before = &state->original;
    struct stat now;
    bool is_unchanged = fstatat(state->folder, state->name, &now, AT_SYMLINK_NOFOLLOW) == 0 &&
                        file_is_same(&now, before) && now.st_size == before->st_size &&
                        now.st_mtim.tv_sec == before->st_mtim.tv_sec &&
                        now.st_mtim.tv_nsec == before->st_mtim.tv_nsec;
    return is_unchanged || fail_because(why, "it changed while it was read, and is left as it is");
}

static void publish(input_job *job) {
    file_state *state = job->state;
    write_pending(job);
    if (job->outcome != JOB_FINE)
        return;
    failure why = {0};
    if (!compressor_finish(state->packer, &why) || !check_write(copy_permissions(job), &why) ||
        (is_in_place(job) && !check_unchanged(state, &why)) ||
        !check_write(new_file_publish(&state->file, state->name), &why)) {
        job_fail(job, JOB_INPUT_FAILED, why.message);
        return;
    }
    if (is_in_place(job) && job->reader->is_transcoded)
        job_warn(job, "it was in another encoding, and is now UTF-8");
    if (is_in_place(job) && state->original.st_nlink > 1)
        job_warn(job, "its other hard links still hold the old text");
}

static void end(input_job *job) {
    file_state *state = job->state;
    /* A file without a match is left alone, and so keeps its date. */
    if (!job_is_over(job) &&
        (!is_in_place(job) || job->plan->set->matcher->rewritten(job->stream) > 0))
        publish(job);
    if (state->packer != NULL)
        compressor_free(state->packer);
    if (state->has_file)
        new_file_close(&state->file);
    if (state->folder >= 0)
        close(state->folder);
    byte_buffer_free(&state->pending);
    *state = (file_state){0};
}

const reporter file_reporter = {.state_size = sizeof(file_state),
                                .intercept = intercept,
                                .begin = begin,
                                .on_output = on_output,
                                .end = end};
