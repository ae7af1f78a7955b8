/* The JSON of a job and its parts. Each function appends; running out of memory shows in the result
 * and in the buffer's `failed`. */
#ifndef QVRP_JOBS_RENDER_H
#define QVRP_JOBS_RENDER_H

#include <jansson.h>

#include "base/buffer.h"
#include "jobs/trace.h"
#include "store/store.h"

/* Takes over the reference to `value`; NULL counts as running out of memory. */
bool render_json(json_t *value, struct buffer *out);

/* `fetching` is the seconds spent on OSRM, and is left out if it is NAN. */
bool render_progress(const struct sample *sample, double fetching, struct buffer *out);

/* `trace` may be NULL, for one with no samples. */
bool render_trace(const struct trace *trace, struct buffer *out);

/* A job as a list shows it: without its solution and metadata, and with few warnings. */
bool render_summary(const struct job_record *job, struct buffer *out);
bool render_job(const struct job_record *job, struct buffer *out);

/* An ended job, and with keys its `client`. */
bool render_webhook(const struct job_record *job, struct buffer *out);

#endif
