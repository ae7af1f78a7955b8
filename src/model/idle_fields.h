/* Warnings about fields that are valid but have no effect. */
#ifndef QVRP_MODEL_IDLE_FIELDS_H
#define QVRP_MODEL_IDLE_FIELDS_H

#include "model/problem.h"

/* For a validated problem. False without memory. */
bool idle_fields_find(const struct problem *problem, struct faults *warnings);

#endif
