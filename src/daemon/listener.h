/* The listening socket. */
#ifndef QVRP_DAEMON_LISTENER_H
#define QVRP_DAEMON_LISTENER_H

#include "base/faults.h"

#define LISTENER_URL_MAX 96

/* A non-blocking socket that listens on HOST:PORT or [IPv6]:PORT, or -1. Unless `may_be_public`,
 * an address beyond loopback is refused before it is bound. */
int listener_open(const char *address, bool may_be_public, struct faults *faults);

/* The same rule for a socket that already listens. */
bool listener_adopt(int listener, bool may_be_public, struct faults *faults);

/* Where it listens, such as http://[::1]:8080, with the port that the kernel picked for port 0. */
void listener_url(int listener, bool tls, char url[LISTENER_URL_MAX]);

#endif
