/* Sending a message as the Standard Webhooks specification has it. */
#ifndef QVRP_REMOTE_WEBHOOK_H
#define QVRP_REMOTE_WEBHOOK_H

#include "base/faults.h"
#include "remote/client.h"

#define WEBHOOK_TIMEOUT_SECONDS 10
#define WEBHOOK_KEY_MAX 256

struct webhook_config {
    const char *const *allowed; /* HOST or HOST:PORT */
    int allowed_count;
    unsigned char key[WEBHOOK_KEY_MAX];
    size_t key_size;
};

/* Takes the key from a secret, which is base64 after "whsec_". */
bool webhook_set_secret(struct webhook_config *config, const char *secret, struct faults *faults);

/* Whether an entry for `allowed` is well formed. */
bool webhook_host_is_valid(const char *host);

/* A fault points at /callback_url. */
bool webhook_allows(const struct webhook_config *config, const char *url, struct faults *faults);

/* Signs and posts the body. The result has the status, or the error. */
struct call webhook_send(const struct webhook_config *config, const char *url, const char *id,
                         const struct buffer *body, const atomic_bool *cancel);

#endif
