/* The shims that can be tried without a server. test_shims.py tries the others through gRPC. */
#include "unit.h"

#include "base/fiber.h"
#include "shims/abseil.h"
#include "shims/cork.h"

#include <dlfcn.h>
#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

typedef void mutex_method(intptr_t *mutex);

static mutex_method *find_method(const char *name) {
    char symbol[128];
    snprintf(symbol, sizeof symbol, "_ZN4absl%zu%s5Mutex%zu%sEv", strlen(ABSEIL_NAMESPACE),
             ABSEIL_NAMESPACE, strlen(name), name);
    mutex_method *method;
    *(void **)&method = dlsym(RTLD_DEFAULT, symbol);
    return method;
}

/* Nests two of Abseil's mutexes in both orders, at which its detector aborts the process. */
static bool detector_is_on(void) {
    mutex_method *lock = find_method("Lock") ? find_method("Lock") : find_method("lock");
    mutex_method *unlock = find_method("Unlock") ? find_method("Unlock") : find_method("unlock");
    assert_true(lock && unlock);
    pid_t child = fork();
    if (child == 0) {
        static intptr_t mutexes[2];
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        close(STDERR_FILENO);
        for (size_t outer = 0; outer < 2; outer++) {
            lock(&mutexes[outer]);
            lock(&mutexes[1 - outer]);
            unlock(&mutexes[1 - outer]);
            unlock(&mutexes[outer]);
        }
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status != 0;
}

TEST(the_deadlock_detector_is_turned_off) {
    assert_non_null(grpc_version_string()); /* or the linker would leave gRPC and Abseil out */
    if (NEEDS_ABSEIL_SHIM)
        assert_true(detector_is_on());
    abseil_stop_deadlock_detection();
    assert_false(detector_is_on());
}

static int unsent_bytes(int socket) {
    int size = -1;
    assert_int_equal(ioctl(socket, SIOCOUTQNSD, &size), 0);
    return size;
}

TEST(corked_writes_wait_for_the_flush) {
    struct sockaddr_in place = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof place;
    int listener = socket(AF_INET, SOCK_STREAM, 0), client = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(bind(listener, (struct sockaddr *)&place, size), 0);
    assert_int_equal(listen(listener, 1), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&place, &size), 0);
    assert_int_equal(connect(client, (struct sockaddr *)&place, size), 0);
    assert_int_equal(setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)), 0);
    const struct msghdr message = {.msg_iov = &(struct iovec){"reply", 5}, .msg_iovlen = 1};

    cork_writes(true);
    assert_int_equal(sendmsg(client, &message, 0), 5);
    cork_writes(false);
    assert_int_equal(unsent_bytes(client), NEEDS_CORK_SHIM ? 5 : 0);
    cork_flush();
    assert_int_equal(unsent_bytes(client), 0);
    assert_int_equal(sendmsg(client, &message, 0), 5);
    assert_int_equal(unsent_bytes(client), 0);
    close(client);
    close(listener);
}

typedef struct counting {
    fiber *runner;
    int count;
} counting;

static void count_to_three(void *argument) {
    counting *self = argument;
    while (++self->count < 3)
        fiber_pause(self->runner);
}

/* With the fortified longjmp in jump.c, the first switch to the lower stack aborts. */
TEST(a_fiber_pauses_and_resumes) {
    counting task = {.runner = fiber_new()};
    fiber_assign(task.runner, count_to_three, &task);
    for (int turn = 1; turn <= 3; turn++) {
        assert_int_equal(fiber_resume(task.runner), turn == 3);
        assert_int_equal(task.count, turn);
    }
    fiber_free(task.runner);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_deadlock_detector_is_turned_off),
                                       cmocka_unit_test(corked_writes_wait_for_the_flush),
                                       cmocka_unit_test(a_fiber_pauses_and_resumes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
