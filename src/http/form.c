#include "http/form.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define PARSER_BUFFER_SIZE 16384
#define PART_NAME_SIZE 81

struct form {
    struct buffer *file;
    struct faults *faults;
    bool has_part;
    char name[PART_NAME_SIZE];
};

bool form_is(const char *content_type, struct span body)
{
    const char *multipart = MHD_HTTP_POST_ENCODING_MULTIPART_FORMDATA;
    if (!content_type || strncasecmp(content_type, multipart, strlen(multipart)) != 0)
        return false;
    size_t blank = strspn(body.begin, "\r\n");
    return span_size(body) > blank + 2 && memcmp(body.begin + blank, "--", 2) == 0;
}

static enum MHD_Result add_piece(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *file_name, const char *content_type,
                                 const char *encoding, const char *bytes, uint64_t offset,
                                 size_t size)
{
    (void)kind;
    (void)file_name;
    (void)content_type;
    (void)encoding;
    struct form *form = context;
    name = name ? name : "";
    if (!form->has_part)
        snprintf(form->name, sizeof form->name, "%s", name);
    form->has_part = true;
    if (offset != form->file->size || strncmp(form->name, name, sizeof form->name - 1) != 0)
        faults_add(form->faults, FAULT_INVALID, NULL,
                   "the form has the parts \"%s\" and \"%.80s\"; send the problem as its only "
                   "part, and settings in the query",
                   form->name, name);
    else if (!buffer_append(form->file, bytes, size))
        faults_no_memory(form->faults);
    return form->faults->kind == FAULT_NONE ? MHD_YES : MHD_NO;
}

bool form_read(struct MHD_Connection *handle, struct span body, struct buffer *file,
               struct faults *faults)
{
    struct form form = {.file = file, .faults = faults};
    struct MHD_PostProcessor *parser =
        MHD_create_post_processor(handle, PARSER_BUFFER_SIZE, add_piece, &form);
    if (!parser)
        return faults_add(faults, FAULT_UNREADABLE, NULL,
                          "the Content-Type of a multipart form must give its boundary");
    bool whole = MHD_post_process(parser, body.begin, span_size(body)) == MHD_YES;
    whole &= MHD_destroy_post_processor(parser) == MHD_YES;
    if (faults->kind == FAULT_NONE && !(whole && form.has_part))
        faults_add(faults, FAULT_UNREADABLE, NULL,
                   "the multipart form has no named part, is cut short, or does not use the "
                   "boundary in its Content-Type");
    return faults->kind == FAULT_NONE;
}
