/* Where a plan goes, and in which format. Each function reports its failure. */
#ifndef QVRP_CLI_OUTPUT_H
#define QVRP_CLI_OUTPUT_H

#include "cli/arguments.h"
#include "formats/answer.h"

struct output {
    const char *path; /* NULL for standard output */
    const struct solution_format *format;
};

void output_declare(struct arguments *arguments);

/* By --format, or else the file's ending. It checks that the file can be written, and is not
 * `input`. */
enum exit_code output_choose(const struct arguments *arguments, const char *input,
                             struct output *output);

/* Ends the text with a line break, and writes it. */
enum exit_code output_write(const struct output *output, struct buffer *text);

enum exit_code output_write_plan(const struct output *output, const struct problem *problem,
                                 const struct solution *solution);

/* For the terminal: "stop" or "shipment". */
const char *output_noun(const struct stop *stop);

/* The figures with which a command's last line begins, as in "cost 12, routes 2, unassigned 0". */
struct totals {
    char text[192];
};
struct totals output_totals(const struct problem *problem, const struct solution *solution);

#endif
