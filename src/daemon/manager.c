#include "daemon/manager.h"

#ifdef HAVE_SYSTEMD
#include <stddef.h>
#include <systemd/sd-daemon.h>

int manager_socket(void)
{
    return sd_listen_fds(1) > 0 ? SD_LISTEN_FDS_START : -1;
}

void manager_notify(const char *state)
{
    sd_notify(0, state);
}

void manager_tick(void)
{
    if (sd_watchdog_enabled(0, NULL) > 0)
        manager_notify("WATCHDOG=1");
}

#else

int manager_socket(void)
{
    return -1;
}

void manager_notify(const char *state)
{
    (void)state;
}

void manager_tick(void)
{
}

#endif
