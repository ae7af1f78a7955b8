/* In place of the PostgreSQL driver, in a build without libpq. */
#include "store/postgres.h"

static struct connection *refuse(const char *url, double lease, struct faults *faults)
{
    (void)url;
    (void)lease;
    faults_add(faults, FAULT_INVALID, NULL, "this qvrpd was built without PostgreSQL");
    return NULL;
}

const struct driver postgres_driver = {.shared = true, .open = refuse};

struct lookout *lookout_start(const char *url, double lease, store_watcher *watcher, void *context,
                              struct faults *faults)
{
    (void)watcher;
    (void)context;
    refuse(url, lease, faults);
    return NULL;
}

void lookout_stop(struct lookout *lookout)
{
    (void)lookout;
}
