#include "jobs/priority.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/log.h"

#define NICE_LEVELS 5

/* On Linux each thread has its own niceness, and the process's id names the main thread. */
void priority_lower(void)
{
    int niceness = getpriority(PRIO_PROCESS, (id_t)getpid()) + NICE_LEVELS;
    if (setpriority(PRIO_PROCESS, (id_t)gettid(), niceness) != 0)
        log_warn("cannot lower a thread's priority: %s", strerror(errno));
}
