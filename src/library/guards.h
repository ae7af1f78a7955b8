/* What every setter starts with. The first refusal is final, so that a problem with a piece missing
 * is never solved. */
#ifndef QVRP_LIBRARY_GUARDS_H
#define QVRP_LIBRARY_GUARDS_H

#include "library/handles.h"

qvrp_status spoil(qvrp_problem *problem, qvrp_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
qvrp_status out_of_memory(qvrp_problem *problem);

/* Whether the problem is unspoilt and has this entry. */
bool has(qvrp_problem *problem, const char *noun, int index, int count);
bool has_depot(qvrp_problem *problem, int depot);
bool has_vehicle(qvrp_problem *problem, int vehicle);
bool has_stop(qvrp_problem *problem, int stop);

#endif
