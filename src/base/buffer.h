/* A growing string of bytes. Failure is sticky, so a writer checks once, at its end. */
#ifndef QVRP_BASE_BUFFER_H
#define QVRP_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* Starts zeroed. Once anything was added, `data` ends in a NUL that `size` does not count. */
struct buffer {
    char *data;
    size_t size;
    size_t capacity;
    bool failed; /* memory ran out, and something is missing */
};

/* Each returns false if this or any earlier call failed. */
bool buffer_reserve(struct buffer *buffer, size_t more);
bool buffer_append(struct buffer *buffer, const void *bytes, size_t size);
bool buffer_print(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Appends a whole file. False with errno set. */
bool buffer_read_stream(struct buffer *buffer, FILE *file);
bool buffer_read_file(struct buffer *buffer, const char *path);

/* Leaves the buffer zeroed and ready for use. */
void buffer_free(struct buffer *buffer);

#endif
