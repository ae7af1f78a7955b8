#include "support.h"

#include <stdlib.h>
#include <string.h>

char *edited(const char *text, const char *from, const char *to)
{
    const char *at = strstr(text, from);
    ck_assert_msg(at, "the sample has no %s", from);
    struct buffer out = {0};
    ck_assert(buffer_print(&out, "%.*s%s%s", (int)(at - text), text, to, at + strlen(from)));
    for (char *quote = out.data; (quote = strchr(quote, '\''));)
        *quote = '"';
    return out.data;
}

bool read_bytes(const char *bytes, size_t size, const struct read_options *options,
                struct request *request, struct faults *faults)
{
    char *copy = malloc(size ? size : 1);
    ck_assert_ptr_nonnull(copy);
    memcpy(copy, bytes, size);
    bool ok = request_read(copy, size, options, request, faults);
    free(copy);
    return ok;
}

static bool read_edited(char *body, struct request *request, struct faults *faults)
{
    bool ok = read_bytes(body, strlen(body), NULL, request, faults);
    free(body);
    return ok;
}

struct request accepted(const char *text, const char *from, const char *to)
{
    struct request request;
    struct faults faults = {0};
    if (!read_edited(edited(text, from, to), &request, &faults))
        ck_abort_msg("%s line %d: %s", faults.list[0].pointer, faults.list[0].line,
                     faults.list[0].detail);
    return request;
}

struct faults refused(const char *text, const char *from, const char *to)
{
    struct request request;
    struct faults faults = {0};
    ck_assert_msg(!read_edited(edited(text, from, to), &request, &faults), "accepted %s", to);
    ck_assert_ptr_null(request.problem);
    return faults;
}

char *written(struct request request)
{
    struct buffer out = {0};
    ck_assert(request_write(&request, &out));
    request_free(&request);
    return out.data;
}

void assert_same_request(struct request a, struct request b)
{
    char *first = written(a);
    char *second = written(b);
    ck_assert_str_eq(first, second);
    free(first);
    free(second);
}

void assert_contains(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part), "no \"%s\" in: %s", part, text);
}

void assert_comes_back(struct request request, const char *part)
{
    char *first = written(request);
    char *expected = edited(part, "", "");
    assert_contains(first, expected);
    struct request again;
    struct faults faults = {0};
    ck_assert_msg(read_bytes(first, strlen(first), NULL, &again, &faults), "%s: %s",
                  faults.list[0].pointer, faults.list[0].detail);
    char *second = written(again);
    ck_assert_str_eq(first, second);
    free(first);
    free(second);
    free(expected);
}
