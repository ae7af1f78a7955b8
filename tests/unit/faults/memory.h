/* Our own allocations and Jansson's, one of which a test can fail. */
#ifndef QVRP_TESTS_MEMORY_H
#define QVRP_TESTS_MEMORY_H

/* As disk_fail_write. */
long memory_fail_allocation(long number);

#endif
