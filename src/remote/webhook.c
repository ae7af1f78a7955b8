#include "remote/webhook.h"

#include <curl/curl.h>
#include <gnutls/crypto.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/clock.h"

#define DIGEST_SIZE 32

bool webhook_read_secret(const char *text, size_t size, struct webhook_secret *secret)
{
    size_t prefix = strlen(WEBHOOK_SECRET_PREFIX);
    if (size <= prefix || memcmp(text, WEBHOOK_SECRET_PREFIX, prefix) != 0)
        return false;
    const gnutls_datum_t code = {(unsigned char *)text + prefix, (unsigned)(size - prefix)};
    gnutls_datum_t key = {0};
    bool valid = gnutls_base64_decode2(&code, &key) == 0 && key.size >= WEBHOOK_KEY_MIN &&
                 key.size <= WEBHOOK_KEY_MAX;
    if (valid)
        memcpy(secret->key, key.data, secret->key_size = key.size);
    gnutls_free(key.data);
    return valid;
}

const struct webhook_secret *webhook_secret_for(const struct webhook_config *config,
                                                const char *client, struct faults *faults)
{
    const struct webhook_secret *shared = NULL;
    for (int i = 0; i < config->secret_count; i++) {
        const struct webhook_secret *secret = &config->secrets[i];
        if (!secret->client)
            shared = secret;
        else if (client && strcmp(secret->client, client) == 0)
            return secret;
    }
    if (!shared)
        faults_add(faults, FAULT_INVALID, "/callback_url",
                   "the operator has given this client no webhook secret (--webhook-secret-file)");
    return shared;
}

struct address {
    char host[256];
    char port[8];
    bool has_port;
};

static bool copy_part(CURLU *url, CURLUPart which, unsigned flags, char *text, size_t size)
{
    char *part = NULL;
    bool found = curl_url_get(url, which, &part, flags) == CURLUE_OK && strlen(part) < size;
    snprintf(text, size, "%s", found ? part : "");
    curl_free(part);
    return found;
}

/* By the parser that will make the request, so that the two cannot disagree about the host. */
static bool parse(const char *text, struct address *address)
{
    CURLU *url = curl_url();
    char scheme[8];
    bool valid = url && curl_url_set(url, CURLUPART_URL, text, 0) == CURLUE_OK &&
                 copy_part(url, CURLUPART_SCHEME, 0, scheme, sizeof scheme) &&
                 (strcmp(scheme, "http") == 0 || strcmp(scheme, "https") == 0) &&
                 copy_part(url, CURLUPART_HOST, 0, address->host, sizeof address->host);
    if (valid) {
        address->has_port = copy_part(url, CURLUPART_PORT, 0, address->port, sizeof address->port);
        copy_part(url, CURLUPART_PORT, CURLU_DEFAULT_PORT, address->port, sizeof address->port);
    }
    curl_url_cleanup(url);
    return valid;
}

static bool parse_host(const char *host, struct address *address)
{
    char url[300];
    return !strpbrk(host, "/@?#*") &&
           snprintf(url, sizeof url, "http://%s", host) < (int)sizeof url && parse(url, address);
}

bool webhook_host_is_valid(const char *host)
{
    struct address address;
    return parse_host(host, &address);
}

bool webhook_allows(const struct webhook_config *config, const char *url, struct faults *faults)
{
    struct address wanted;
    if (!parse(url, &wanted))
        return faults_add(faults, FAULT_INVALID, "/callback_url",
                          "callback_url must be an http or https URL");
    for (int i = 0; i < config->allowed_count; i++) {
        struct address allowed;
        if (parse_host(config->allowed[i], &allowed) &&
            strcasecmp(allowed.host, wanted.host) == 0 &&
            (!allowed.has_port || strcmp(allowed.port, wanted.port) == 0))
            return true;
    }
    return faults_add(faults, FAULT_INVALID, "/callback_url",
                      "the operator has not allowed webhooks to %s:%s (--webhook-allow)",
                      wanted.host, wanted.port);
}

static bool sign(const struct webhook_secret *secret, const char *prefix, const struct buffer *body,
                 char *header, size_t size)
{
    gnutls_hmac_hd_t hmac;
    unsigned char digest[DIGEST_SIZE];
    gnutls_datum_t code = {0};
    if (gnutls_hmac_init(&hmac, GNUTLS_MAC_SHA256, secret->key, secret->key_size) != 0)
        return false;
    bool done = gnutls_hmac(hmac, prefix, strlen(prefix)) == 0 &&
                gnutls_hmac(hmac, body->data, body->size) == 0;
    gnutls_hmac_deinit(hmac, digest);
    done = done && gnutls_base64_encode2(&(gnutls_datum_t){digest, sizeof digest}, &code) == 0;
    if (done)
        snprintf(header, size, "webhook-signature: v1,%.*s", (int)code.size, code.data);
    gnutls_free(code.data);
    return done;
}

bool webhook_prepare(struct webhook *webhook, const struct webhook_secret *secret, const char *url,
                     const char *id)
{
    char prefix[96];
    size_t room = sizeof webhook->headers[0];
    int64_t now = clock_unix_ms() / 1000;
    snprintf(prefix, sizeof prefix, "%s.%" PRId64 ".", id, now);
    snprintf(webhook->headers[0], room, "webhook-id: %s", id);
    snprintf(webhook->headers[1], room, "webhook-timestamp: %" PRId64, now);
    webhook->call = (struct call){
        .url = url,
        .headers = {"Content-Type: application/json", webhook->headers[0], webhook->headers[1],
                    webhook->headers[2]},
        .body = &webhook->body,
        .timeout = WEBHOOK_TIMEOUT_SECONDS,
    };
    return sign(secret, prefix, &webhook->body, webhook->headers[2], room);
}
