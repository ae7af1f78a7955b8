#ifndef QVRP_HTTP_HASH_H
#define QVRP_HTTP_HASH_H

/* For choosing a bucket. */
static inline unsigned hash_text(const char *text)
{
    unsigned hash = 0;
    while (*text)
        hash = hash * 31 + (unsigned char)*text++;
    return hash;
}

#endif
