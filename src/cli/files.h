/* Input and output files. Each function reports its own failure. */
#ifndef QVRP_CLI_FILES_H
#define QVRP_CLI_FILES_H

#include "base/buffer.h"
#include "cli/report.h"

/* Appends a whole file, or for "-" standard input. On success `content->data` is never NULL. */
enum exit_code file_read(const char *path, struct buffer *content);

/* Finds out, before a long run, whether `path` can be written and is not the input. It changes
 * nothing, so a run that fails leaves an earlier answer as it was. */
enum exit_code file_check_output(const char *path, const char *input_path);

/* Replaces a file's content. A `path` of NULL is standard output. */
enum exit_code file_write(const char *path, const struct buffer *content);

#endif
