/* Reading a command's problem, with the flags that bear on it. Each function reports its failure.
 */
#ifndef QVRP_CLI_INPUT_H
#define QVRP_CLI_INPUT_H

#include "cli/arguments.h"
#include "formats/request.h"
#include "model/solution.h"

/* Add the flags for the solver's parameters, and those for what a text file may not say. */
void input_declare_parameters(struct arguments *arguments);
void input_declare_settings(struct arguments *arguments);
void input_declare_osrm(struct arguments *arguments);

/* The caller frees the request, which starts zeroed, whatever the result. */
enum exit_code input_read(const struct arguments *arguments, const char *path, bool for_evaluation,
                          struct request *request);

/* Sets the routes from an answer's file, if `path` is not NULL. */
enum exit_code input_take_plan(const char *path, bool strict, struct request *request);

/* Whether the request has routes that bear on the times or the cost of another plan: they tell what
 * has happened, or what counts as a change. */
bool input_routes_bind(const struct problem *problem);

/* The plan in an answer's file, beside the request's own routes. The caller frees it. */
enum exit_code input_read_answer(const char *path, struct request *request, struct plan **plan);

/* For osrm travel, fetches the matrices from the servers that --osrm names; or, given a solution,
 * the geometry that the problem asks for. */
enum exit_code input_fetch_roads(const struct arguments *arguments, struct problem *problem,
                                 struct solution *solution);

enum exit_code input_print_warnings(const char *path, const struct problem *problem);

/* Prints each fault, at its flag if one caused it. */
enum exit_code input_report(const struct arguments *arguments, const char *path,
                            const struct faults *faults);

#endif
