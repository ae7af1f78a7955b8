/* What the setters share. The first refusal is final, so that a problem with a piece missing
 * is never solved. */
#ifndef QVRP_LIBRARY_GUARDS_H
#define QVRP_LIBRARY_GUARDS_H

#include <stddef.h>

#include "library/handles.h"

qvrp_status spoil(qvrp_problem *problem, qvrp_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
qvrp_status out_of_memory(qvrp_problem *problem);

/* Whether the problem is unspoilt and has this entry. */
bool has(qvrp_problem *problem, const char *noun, int index, int count);
bool has_depot(qvrp_problem *problem, int depot);
bool has_vehicle(qvrp_problem *problem, int vehicle);
bool has_stop(qvrp_problem *problem, int stop);
bool has_break(qvrp_problem *problem, int vehicle, int number);
/* As has_stop, and that it is no shipment's end, which does not take `field`. */
bool has_plain_stop(qvrp_problem *problem, int stop, const char *field);

/* Each stores a value, or else spoils the problem. `what` and `index` name the amount. */
qvrp_status set_text(qvrp_problem *problem, char **field, const char *text);
qvrp_status set_id(qvrp_problem *problem, struct id *id, const char *text);
qvrp_status set_numbered_id(qvrp_problem *problem, struct id *id, int number);
qvrp_status set_amount(qvrp_problem *problem, const char *what, int index, int64_t *amounts,
                       int dimension, double amount);

/* Gives room for one more to a list that has had its `count` items from this function. NULL
 * spoils the problem, and leaves the list as it was. */
void *grow(qvrp_problem *problem, void *list, int count, size_t item_size);

#endif
