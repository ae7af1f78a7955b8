/* Only digests are kept, and every one is compared, so that timing tells nothing about a key. */
#include "http/keys.h"

#include <gnutls/crypto.h>
#include <stdlib.h>
#include <string.h>

#define DIGEST_SIZE 32

struct key {
    char name[KEYS_NAME_MAX + 1];
    unsigned char digest[DIGEST_SIZE];
};

struct keys {
    int count;
    struct key list[];
};

static bool digest_of(struct span key, unsigned char *digest)
{
    return gnutls_hash_fast(GNUTLS_DIG_SHA256, key.begin, span_size(key), digest) == 0;
}

static const char *find(const struct keys *keys, struct span key)
{
    unsigned char digest[DIGEST_SIZE];
    const char *name = NULL;
    int count = digest_of(key, digest) ? keys->count : 0;
    for (int i = 0; i < count; i++)
        if (gnutls_memcmp(keys->list[i].digest, digest, DIGEST_SIZE) == 0)
            name = keys->list[i].name;
    return name;
}

static const char *add_key(struct keys *keys, struct span row)
{
    struct span name = span_word(&row);
    struct span key = span_word(&row);
    if (span_size(key) == 0 || span_size(row) > 0)
        return "a line must be a name and a key, with no space in either";
    if (span_size(name) > KEYS_NAME_MAX)
        return "a name may have at most 64 bytes";
    if (find(keys, key))
        return "this key is on an earlier line too";
    struct key *entry = &keys->list[keys->count++];
    memcpy(entry->name, name.begin, span_size(name));
    return digest_of(key, entry->digest) ? NULL : "the key cannot be hashed";
}

struct keys *keys_read(struct span file, struct faults *faults)
{
    struct buffer storage = {0};
    struct span text;
    struct keys *keys = NULL;
    bool ok = text_decode(file, &text, &storage, faults);
    if (ok && !(keys = calloc(1, sizeof *keys +
                                     (size_t)text_line(text.begin, text.end) * sizeof *keys->list)))
        ok = faults_no_memory(faults);
    for (int line = 1; keys && ok && span_size(text) > 0; line++) {
        struct span row = span_trim(span_cut(&text, '\n'));
        const char *wrong = span_size(row) > 0 && *row.begin != '#' ? add_key(keys, row) : NULL;
        if (wrong)
            ok = faults_add(faults, FAULT_INVALID, NULL, "--api-keys-file, line %d: %s", line,
                            wrong);
    }
    if (keys && ok && keys->count == 0)
        ok = faults_add(faults, FAULT_INVALID, NULL, "--api-keys-file has no key");
    buffer_free(&storage);
    if (ok)
        return keys;
    free(keys);
    return NULL;
}

void keys_free(struct keys *keys)
{
    free(keys);
}

bool keys_have_client(const struct keys *keys, const char *name)
{
    for (int i = 0; i < keys->count; i++)
        if (strcmp(keys->list[i].name, name) == 0)
            return true;
    return false;
}

const char *keys_client(const struct keys *keys, const char *authorization)
{
    struct span rest = span_of(authorization ? authorization : "");
    return span_is_any_case(span_word(&rest), "Bearer") ? find(keys, span_trim(rest)) : NULL;
}
