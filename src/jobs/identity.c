#include "jobs/identity.h"

#include <gnutls/crypto.h>
#include <stdio.h>
#include <string.h>

#include "base/random.h"

#define DIGEST_SIZE (FINGERPRINT_SIZE / 2)

static void to_hex(const unsigned char *bytes, size_t size, char *text)
{
    for (size_t i = 0; i < size; i++)
        snprintf(&text[2 * i], 3, "%02x", bytes[i]);
}

static bool draw(void *bytes, size_t size, struct faults *faults)
{
    return random_secret(bytes, size) ||
           faults_add(faults, FAULT_INTERNAL, NULL, "the kernel gives no random numbers");
}

bool identity_draw_id(char id[JOB_ID_SIZE], struct faults *faults)
{
    unsigned char bytes[JOB_ID_SIZE / 2];
    if (!draw(bytes, sizeof bytes, faults))
        return false;
    to_hex(bytes, sizeof bytes, id);
    return true;
}

bool identity_ensure_seed(struct parameters *parameters, struct faults *faults)
{
    uint32_t seed = 0;
    return parameters->has[PARAMETER_SEED] ||
           (draw(&seed, sizeof seed, faults) &&
            parameters_set(parameters, PARAMETER_SEED, seed, faults));
}

/* The setting whose name comes next after this one's, or first after NULL. */
static const struct setting *next_setting(const struct submission *submission,
                                          const struct setting *after)
{
    const struct setting *next = NULL;
    for (int i = 0; i < submission->setting_count; i++) {
        const struct setting *setting = &submission->settings[i];
        if ((!after || strcmp(setting->name, after->name) > 0) &&
            (!next || strcmp(setting->name, next->name) < 0))
            next = setting;
    }
    return next;
}

static bool hash_string(gnutls_hash_hd_t hash, const char *string)
{
    return gnutls_hash(hash, string, strlen(string) + 1) == 0;
}

bool identity_fingerprint(const struct submission *submission, char text[FINGERPRINT_SIZE],
                          struct faults *faults)
{
    gnutls_hash_hd_t hash;
    unsigned char digest[DIGEST_SIZE];
    if (gnutls_hash_init(&hash, GNUTLS_DIG_SHA256) != 0)
        return faults_no_memory(faults);
    bool ok = true;
    for (const struct setting *setting = next_setting(submission, NULL); setting;
         setting = next_setting(submission, setting))
        ok = ok && hash_string(hash, setting->name) &&
             hash_string(hash, setting->value ? setting->value : "");
    ok = ok && hash_string(hash, "") &&
         gnutls_hash(hash, submission->body->data, submission->body->size) == 0;
    gnutls_hash_deinit(hash, digest);
    to_hex(digest, sizeof digest, text);
    return ok || faults_add(faults, FAULT_INTERNAL, NULL, "cannot hash the request");
}
