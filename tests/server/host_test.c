/* Placement on described machines, and limits in made-up control groups. */
#include "unit.h"

#include "base/files.h"
#include "host/cgroup.h"
#include "host/placement.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

TEST(physical_cores_come_first) {
    static const unsigned expected[] = {0, 2, 4, 6, 1, 3, 5, 7};
    placement plan;
    failure why = {0};
    assert_true(placement_plan(&plan, 0, 0, true, &why));
    assert_int_equal(plan.workers, COUNT_OF(expected));
    assert_memory_equal(plan.cpus, expected, sizeof expected);
    placement_free(&plan);
}

TEST(the_quota_caps_the_workers_and_stops_pinning) {
    static const struct {
        size_t asked;
        double quota;
        size_t workers;
        bool pinned;
    } cases[] = {{0, 0.5, 1, false}, {0, 2.5, 2, false}, {0, 8, 8, true}, {0, 64, 8, true},
                 {3, 0, 3, true},    {3, 1, 3, false},   {9, 0, 9, false}};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        placement plan;
        failure why = {0};
        assert_true(placement_plan(&plan, cases[index].asked, cases[index].quota, true, &why));
        assert_int_equal(plan.workers, cases[index].workers);
        assert_int_equal(!plan.unpinned_because, cases[index].pinned);
        placement_free(&plan);
    }
}

static void put_file(const char *root, const char *name, const char *text) {
    char path[PATH_MAX];
    failure why = {0};
    assert_true(file_join(path, root, name, &why));
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

TEST(the_tightest_quota_of_either_version_counts) {
    char root[] = "/tmp/trawl-cgroup-XXXXXX";
    assert_non_null(mkdtemp(root));
    assert_true(cpu_quota(root) == 0);
    put_file(root, "proc/self/cgroup", "5:cpuset:/other\n4:cpuacct,cpu:/hidden\n0::/pod/box\n");
    put_file(root, "sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
    put_file(root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    put_file(root, "sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    assert_true(cpu_quota(root) == 0);
    put_file(root, "sys/fs/cgroup/pod/box/cpu.max", "400000 100000\n");
    assert_true(cpu_quota(root) == 4);
    put_file(root, "sys/fs/cgroup/pod/cpu.max", "125000 50000\n");
    assert_true(cpu_quota(root) == 2.5);
    put_file(root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    assert_true(cpu_quota(root) == 0.5);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

TEST(the_tightest_memory_limit_of_either_version_counts) {
    char root[] = "/tmp/trawl-cgroup-XXXXXX";
    assert_non_null(mkdtemp(root));
    put_file(root, "proc/self/cgroup", "4:memory:/box\n0::/pod/box\n");
    put_file(root, "sys/fs/cgroup/pod/box/memory.max", "max\n");
    put_file(root, "sys/fs/cgroup/memory/box/memory.limit_in_bytes", "9223372036854771712\n");
    assert_int_equal(memory_limit(root), 0);
    put_file(root, "sys/fs/cgroup/pod/memory.max", "8589934592\n");
    assert_int_equal(memory_limit(root), 8589934592);
    put_file(root, "sys/fs/cgroup/memory/memory.limit_in_bytes", "1073741824\n");
    assert_int_equal(memory_limit(root), 1073741824);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

int main(void) {
    setenv("HWLOC_SYNTHETIC", "package:2 core:2 pu:2", 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(physical_cores_come_first),
        cmocka_unit_test(the_tightest_memory_limit_of_either_version_counts),
        cmocka_unit_test(the_quota_caps_the_workers_and_stops_pinning),
        cmocka_unit_test(the_tightest_quota_of_either_version_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
