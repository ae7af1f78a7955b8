#include "cli/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static enum exit_code refuse(const char *path, int error)
{
    return report(CODE_FILE, "%s: %s", path, strerror(error));
}

enum exit_code file_read(const char *path, struct buffer *content)
{
    if (strcmp(path, "-") == 0 ? buffer_read_stream(content, stdin)
                               : buffer_read_file(content, path))
        return CODE_OK;
    return errno == ENOMEM ? report(CODE_FAILED, "%s: out of memory", path) : refuse(path, errno);
}

static enum exit_code check_new_file(const char *path)
{
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, 0600);
    if (descriptor < 0) /* EEXIST is a link to a file that writing will create. */
        return errno == EEXIST ? CODE_OK : refuse(path, errno);
    close(descriptor);
    unlink(path);
    return CODE_OK;
}

enum exit_code file_check_output(const char *path, const char *input_path)
{
    struct stat output;
    struct stat input;
    if (stat(path, &output) != 0)
        return errno == ENOENT ? check_new_file(path) : refuse(path, errno);
    if (S_ISDIR(output.st_mode))
        return refuse(path, EISDIR);
    if (S_ISREG(output.st_mode) && stat(input_path, &input) == 0 && input.st_dev == output.st_dev &&
        input.st_ino == output.st_ino)
        return report(CODE_USAGE, "%s: the output would overwrite the input", path);
    return access(path, W_OK) == 0 ? CODE_OK : refuse(path, errno);
}

enum exit_code file_write(const char *path, const struct buffer *content)
{
    FILE *file = path ? fopen(path, "wb") : stdout;
    if (!file)
        return refuse(path, errno);
    int error = 0;
    if (fwrite(content->data, 1, content->size, file) != content->size || fflush(file) != 0)
        error = errno;
    if (path && fclose(file) != 0 && !error)
        error = errno;
    return error ? refuse(path ? path : "standard output", error) : CODE_OK;
}
