/* Sending a message as the Standard Webhooks specification has it. */
#ifndef QVRP_REMOTE_WEBHOOK_H
#define QVRP_REMOTE_WEBHOOK_H

#include "base/faults.h"
#include "remote/client.h"

#define WEBHOOK_TIMEOUT_SECONDS 10
#define WEBHOOK_SECRET_PREFIX "whsec_"
#define WEBHOOK_KEY_MIN 16
#define WEBHOOK_KEY_MAX 256

struct webhook_secret {
    char *client; /* NULL for the shared secret */
    unsigned char key[WEBHOOK_KEY_MAX];
    size_t key_size;
};

struct webhook_config {
    const char *const *allowed; /* HOST or HOST:PORT */
    int allowed_count;
    struct webhook_secret *secrets;
    int secret_count;
};

/* A signed message. `call` points into it. */
struct webhook {
    struct call call;
    struct buffer body;
    char headers[3][96];
};

/* Takes the key from a secret, which is base64 after "whsec_". False if it is not, or the key has
 * not WEBHOOK_KEY_MIN to WEBHOOK_KEY_MAX bytes. */
bool webhook_read_secret(const char *text, size_t size, struct webhook_secret *secret);

/* The client's own secret, or else the shared one. `client` is NULL or empty without keys. NULL
 * with a fault that points at /callback_url. */
const struct webhook_secret *webhook_secret_for(const struct webhook_config *config,
                                                const char *client, struct faults *faults);

/* Whether an entry for `allowed` is well formed. */
bool webhook_host_is_valid(const char *host);

/* A fault points at /callback_url. */
bool webhook_allows(const struct webhook_config *config, const char *url, struct faults *faults);

/* Signs the webhook's body, and sets up its call, which borrows `url`. False without memory. */
bool webhook_prepare(struct webhook *webhook, const struct webhook_secret *secret, const char *url,
                     const char *id);

#endif
