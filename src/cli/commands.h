/* The commands of `qvrp`. Each gets the arguments from its own name on. */
#ifndef QVRP_CLI_COMMANDS_H
#define QVRP_CLI_COMMANDS_H

#include "cli/report.h"

#define VERSION_LINE "qvrp " PACKAGE_VERSION

enum exit_code command_solve(int argc, char **argv);
enum exit_code command_check(int argc, char **argv);
enum exit_code command_tune(int argc, char **argv);
enum exit_code command_convert(int argc, char **argv);
enum exit_code command_submit(int argc, char **argv);
enum exit_code command_status(int argc, char **argv);
enum exit_code command_cancel(int argc, char **argv);
enum exit_code command_jobs(int argc, char **argv);

#endif
