/* In place of the PostgreSQL driver, in a build without libpq. */
#include "store/connection.h"
#include "store/postgres_listener.h"

static bool refuse(struct database *database, const char *location, struct faults *faults)
{
    (void)database;
    (void)location;
    return faults_add(faults, FAULT_INVALID, NULL, "this qvrpd was built without PostgreSQL");
}

const struct driver postgres_driver = {.shared = true, .attach = refuse};

struct postgres_listener *postgres_listener_start(struct database *database, store_watcher *watcher,
                                                  void *context, struct faults *faults)
{
    (void)watcher;
    (void)context;
    refuse(database, NULL, faults);
    return NULL;
}

void postgres_listener_stop(struct postgres_listener *listener)
{
    (void)listener;
}
