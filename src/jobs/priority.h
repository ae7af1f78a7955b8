/* Threads that compute for long give way to those that answer polls. */
#ifndef QVRP_JOBS_PRIORITY_H
#define QVRP_JOBS_PRIORITY_H

/* Puts the calling thread, for good, a few nice levels below the daemon's main thread. */
void priority_lower(void);

#endif
