/* Reading a command's problem, with the flags that bear on it. Each function reports its failure.
 */
#ifndef QVRP_CLI_INPUT_H
#define QVRP_CLI_INPUT_H

#include "cli/arguments.h"
#include "formats/request.h"

/* Add the flags for the solver's parameters, and those for what a text file may not say. */
void input_declare_parameters(struct arguments *arguments);
void input_declare_settings(struct arguments *arguments);

/* The caller frees the request, which starts zeroed, whatever the result. */
enum exit_code input_read(const struct arguments *arguments, const char *path, bool for_evaluation,
                          struct request *request);

/* Sets the routes from an answer's file, if `path` is not NULL. */
enum exit_code input_take_plan(const char *path, bool strict, struct request *request);

/* Prints each fault, at its flag if one caused it. */
enum exit_code input_report(const struct arguments *arguments, const char *path,
                            const struct faults *faults);

#endif
