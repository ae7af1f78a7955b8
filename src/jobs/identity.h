/* What tells one job from another: its id, its seed, and an idempotency key's fingerprint. */
#ifndef QVRP_JOBS_IDENTITY_H
#define QVRP_JOBS_IDENTITY_H

#include "jobs/jobs.h"

#define FINGERPRINT_SIZE 65

bool identity_draw_id(char id[JOB_ID_SIZE], struct faults *faults);

/* Draws a seed, unless there is one. */
bool identity_ensure_seed(struct parameters *parameters, struct faults *faults);

/* SHA-256 of the settings, in the order of their names, and the body. */
bool identity_fingerprint(const struct submission *submission, char text[FINGERPRINT_SIZE],
                          struct faults *faults);

#endif
