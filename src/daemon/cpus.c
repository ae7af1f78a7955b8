/* A container sees all of its host's CPUs, but its cgroup may grant it the time of only a few. A
 * worker beyond the quota would only take time from the others, and so lengthen their routes. */
#include "daemon/cpus.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CGROUP_ROOT "/sys/fs/cgroup"

/* The file's first two numbers; one that is absent or a word, such as "max", is 0. */
static void read_numbers(const char *root, const char *group, const char *name, double numbers[2])
{
    char path[2 * PATH_MAX];
    char line[64];
    numbers[0] = numbers[1] = 0;
    snprintf(path, sizeof path, "%s%s/%s", root, group, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return;
    if (fgets(line, sizeof line, file)) {
        char *rest;
        numbers[0] = strtod(line, &rest);
        numbers[1] = strtod(rest, NULL);
    }
    fclose(file);
}

static double group_quota(const char *group, bool unified)
{
    double quota[2]; /* microseconds granted, and in how many */
    if (unified) {
        read_numbers(CGROUP_ROOT, group, "cpu.max", quota);
    } else {
        double period[2];
        read_numbers(CGROUP_ROOT "/cpu", group, "cpu.cfs_quota_us", quota);
        read_numbers(CGROUP_ROOT "/cpu", group, "cpu.cfs_period_us", period);
        quota[1] = period[0];
    }
    return quota[0] > 0 && quota[1] > 0 ? quota[0] / quota[1] : INFINITY;
}

/* The tightest quota from `group` up to the root. Cuts `group` short on the way. */
static double inherited_quota(char *group, bool unified)
{
    double least = group_quota(group, unified);
    for (char *slash; (slash = strrchr(group, '/'));) {
        *slash = '\0';
        least = fmin(least, group_quota(group, unified));
    }
    return least;
}

static bool lists_cpu(char *controllers)
{
    while (controllers) {
        if (strcmp(strsep(&controllers, ","), "cpu") == 0)
            return true;
    }
    return false;
}

static double cgroup_quota(void)
{
    double least = INFINITY;
    char line[PATH_MAX]; /* id:controllers:group, with no controllers in version 2 */
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file)
        return least;
    while (fgets(line, sizeof line, file)) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        char *group = strsep(&rest, "\n");
        if (!group)
            continue;
        bool unified = !*controllers;
        if (unified || lists_cpu(controllers))
            least = fmin(least, inherited_quota(group, unified));
    }
    fclose(file);
    return least;
}

int cpus_usable(int most)
{
    cpu_set_t allowed;
    double count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                       ? CPU_COUNT(&allowed)
                       : (double)sysconf(_SC_NPROCESSORS_ONLN);
    return (int)fmax(1, fmin(fmin(count, most), floor(cgroup_quota())));
}
