/* A user of jobs.h, in few words. A call that should work and does not fails the test. */
#ifndef QVRP_TESTS_JOBS_CLIENT_H
#define QVRP_TESTS_JOBS_CLIENT_H

#include "jobs/jobs.h"
#include "jobs/submit.h"
#include "store/disk.h"
#include "unit.h"

#define BRIEF "\"max_steps\": 20"
#define ENDLESS "\"max_steps\": 1e15"

extern struct jobs *jobs;
extern struct jobs_config config;
extern _Thread_local struct faults faults;

/* Sets `config` for a new database with generous limits. */
void client_configure(int workers);
void client_open(void);
/* Closes `jobs`, and removes the database. */
void client_end(void);

/* Submits a problem with these members of `parameters`. The view has no JSON to free. */
enum jobs_result client_offer(int stops, const char *parameters, const char *key,
                              struct job_view *job);
struct job_view client_submit(const char *parameters);

enum job_status client_status(const char *id);
bool client_has_plan(const char *id);

/* Each gives JSON that lasts until the thread's next call of any of the three, or client_end. */
const json_t *client_parse(struct buffer *json);
const json_t *client_get(const char *id);
const json_t *client_await_end(const char *id, enum job_status expected);

/* The member of a member. */
const json_t *member(const json_t *object, const char *outer, const char *inner);

#endif
