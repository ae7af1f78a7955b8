/* The files that the options name, read once at the start. */
#ifndef QVRP_DAEMON_SECRETS_H
#define QVRP_DAEMON_SECRETS_H

#include "daemon/options.h"
#include "http/keys.h"
#include "remote/webhook.h"

/* Starts zeroed. What was not asked for stays so. */
struct secrets {
    struct keys *keys;
    struct buffer tls_certificate;
    struct buffer tls_key;
    struct webhook_config webhooks;
};

/* secrets_free is due either way. */
bool secrets_read(struct secrets *secrets, const struct options *options, struct faults *faults);
void secrets_free(struct secrets *secrets);

#endif
