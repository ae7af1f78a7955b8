/* What every layer knows of a job: its id and its status. */
#ifndef QVRP_STORE_JOB_H
#define QVRP_STORE_JOB_H

#include <stdbool.h>

/* 128 random bits in lower-case hexadecimal, and a NUL. */
#define JOB_ID_SIZE 33
#define CALLBACK_URL_MAX 2000

enum job_status {
    JOB_QUEUED,
    JOB_RUNNING,
    JOB_COMPLETED,
    JOB_FAILED,
    JOB_CANCELLED,
    JOB_STATUS_COUNT,
};

static inline bool job_has_ended(enum job_status status)
{
    return status != JOB_QUEUED && status != JOB_RUNNING;
}

/* The name that the API and the database use, such as "queued". */
const char *job_status_name(enum job_status status);

/* JOB_STATUS_COUNT if no status has this name. */
enum job_status job_status_named(const char *name);

#endif
