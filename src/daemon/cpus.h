#ifndef QVRP_DAEMON_CPUS_H
#define QVRP_DAEMON_CPUS_H

/* How many CPUs this process can keep busy, given its affinity and its cgroups' quotas: from 1 to
 * `most`. */
int cpus_usable(int most);

#endif
