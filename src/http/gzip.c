#include "http/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

#define BLOCK_SIZE 16384
#define EITHER_HEADER 32 /* added to the window's bits */

bool gzip_is(struct span bytes)
{
    return span_size(bytes) >= 2 && bytes.begin[0] == '\x1f' && bytes.begin[1] == '\x8b';
}

bool gzip_read(struct span packed, size_t most, struct buffer *out, struct faults *faults)
{
    z_stream stream = {.next_in = (const Bytef *)packed.begin, .avail_in = (uInt)span_size(packed)};
    int status = inflateInit2(&stream, MAX_WBITS + EITHER_HEADER);
    while (status == Z_OK && out->size <= most) {
        Bytef block[BLOCK_SIZE];
        stream.next_out = block;
        stream.avail_out = sizeof block;
        status = inflate(&stream, Z_NO_FLUSH);
        if (!buffer_append(out, block, sizeof block - stream.avail_out))
            status = Z_MEM_ERROR;
        else if (status == Z_STREAM_END && stream.avail_in > 0) /* files may be joined */
            status = inflateReset(&stream);
    }
    bool ok = status == Z_OK || status == Z_STREAM_END;
    if (status == Z_MEM_ERROR)
        faults_no_memory(faults);
    else if (!ok)
        faults_add(faults, FAULT_UNREADABLE, NULL,
                   "the body cannot be unpacked as gzip or zlib: %s",
                   stream.msg ? stream.msg : "it ends too soon");
    inflateEnd(&stream);
    return ok;
}
