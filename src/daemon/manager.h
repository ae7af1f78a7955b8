/* systemd, if the daemon was built with libsystemd and runs under it. Otherwise these do nothing.
 */
#ifndef QVRP_DAEMON_MANAGER_H
#define QVRP_DAEMON_MANAGER_H

/* The socket that was handed over, or -1. */
int manager_socket(void);

/* Such as "READY=1". */
void manager_notify(const char *state);

/* Feeds the watchdog. Call it a few times a second. */
void manager_tick(void);

#endif
