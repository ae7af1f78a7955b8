#include "daemon/secrets.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

static bool read_file(const char *flag, const char *path, struct buffer *content,
                      struct faults *faults)
{
    return buffer_read_file(content, path) ||
           faults_add(faults, FAULT_INVALID, NULL, "%s: cannot read %s: %s", flag, path,
                      strerror(errno));
}

static bool read_keys(struct secrets *secrets, const char *path, struct faults *faults)
{
    struct buffer file = {0};
    if (read_file("--api-keys-file", path, &file, faults))
        secrets->keys = keys_read((struct span){file.data, file.data + file.size}, faults);
    buffer_free(&file);
    return secrets->keys != NULL;
}

static gnutls_datum_t datum_of(const struct buffer *buffer)
{
    return (gnutls_datum_t){(unsigned char *)buffer->data, (unsigned)buffer->size};
}

/* libmicrohttpd would fail on a bad pair without saying why. */
static bool read_tls(struct secrets *secrets, const struct options *options, struct faults *faults)
{
    gnutls_certificate_credentials_t credentials;
    if (!read_file("--tls-cert", options->tls_cert, &secrets->tls_certificate, faults) ||
        !read_file("--tls-key", options->tls_key, &secrets->tls_key, faults))
        return false;
    if (gnutls_certificate_allocate_credentials(&credentials) != 0)
        return faults_no_memory(faults);
    gnutls_datum_t certificate = datum_of(&secrets->tls_certificate);
    gnutls_datum_t key = datum_of(&secrets->tls_key);
    int code =
        gnutls_certificate_set_x509_key_mem(credentials, &certificate, &key, GNUTLS_X509_FMT_PEM);
    gnutls_certificate_free_credentials(credentials);
    return code >= 0 || faults_add(faults, FAULT_INVALID, NULL, "--tls-cert and --tls-key: %s",
                                   gnutls_strerror(code));
}

static bool has_secret(const struct webhook_config *config, struct span client)
{
    for (int i = 0; i < config->secret_count; i++) {
        const char *known = config->secrets[i].client;
        if (span_is(client, known ? known : ""))
            return true;
    }
    return false;
}

static bool is_secret(struct span word)
{
    size_t size = strlen(WEBHOOK_SECRET_PREFIX);
    return span_size(word) >= size && memcmp(word.begin, WEBHOOK_SECRET_PREFIX, size) == 0;
}

/* `client` is empty for the shared secret. No fault quotes the file. */
static bool add_secret(struct secrets *secrets, struct span client, struct span text, int line,
                       struct faults *faults)
{
    struct webhook_config *config = &secrets->webhooks;
    struct webhook_secret *secret = &config->secrets[config->secret_count];
    bool named = span_size(client) > 0;
    if (!webhook_read_secret(text.begin, span_size(text), secret))
        return faults_add(faults, FAULT_INVALID, NULL,
                          "--webhook-secret-file must hold " WEBHOOK_SECRET_PREFIX
                          " and then %d to %d bytes in base64, alone or after a client's name; "
                          "line %d does not",
                          WEBHOOK_KEY_MIN, WEBHOOK_KEY_MAX, line);
    if (has_secret(config, client))
        return faults_add(faults, FAULT_INVALID, NULL,
                          "--webhook-secret-file, line %d: an earlier line has %s", line,
                          named ? "this client's secret" : "the shared secret");
    if (named && !(secret->client = strndup(client.begin, span_size(client))))
        return faults_no_memory(faults);
    config->secret_count++;
    if (named && !(secrets->keys && keys_have_client(secrets->keys, secret->client)))
        log_warn("--webhook-secret-file, line %d: --api-keys-file has no such client", line);
    return true;
}

/* Files that begin with the shared secret may hold anything after it, such as an older secret, so
 * there a line that gives no client a secret is only warned of. */
static bool read_webhook_secrets(struct secrets *secrets, struct span text, struct faults *faults)
{
    struct webhook_config *config = &secrets->webhooks;
    bool lenient = is_secret(text);
    config->secrets = calloc((size_t)text_line(text.begin, text.end), sizeof *config->secrets);
    bool ok = config->secrets || faults_no_memory(faults);
    for (int line = 1; config->secrets && ok && span_size(text) > 0; line++) {
        struct span row = span_trim(span_cut(&text, '\n'));
        if (span_size(row) == 0 || *row.begin == '#')
            continue;
        struct span first = span_word(&row);
        struct span second = span_word(&row);
        if (!is_secret(first) && is_secret(second))
            ok = add_secret(secrets, first, second, line, faults);
        else if (line == 1 || !lenient)
            ok = add_secret(secrets, span_of(""), first, line, faults);
        else
            log_warn("--webhook-secret-file, line %d: this is not a client's name and secret, and "
                     "is not used",
                     line);
    }
    return ok && (config->secret_count > 0 ||
                  faults_add(faults, FAULT_INVALID, NULL, "--webhook-secret-file has no secret"));
}

static bool read_webhooks(struct secrets *secrets, const struct options *options,
                          struct faults *faults)
{
    struct webhook_config *config = &secrets->webhooks;
    config->allowed = options->webhook_allow.items;
    config->allowed_count = options->webhook_allow.count;
    for (int i = 0; i < config->allowed_count; i++)
        if (!webhook_host_is_valid(config->allowed[i]))
            return faults_add(
                faults, FAULT_INVALID, NULL,
                "--webhook-allow takes HOST or HOST:PORT, with no scheme, path or wildcard");
    struct buffer file = {0};
    bool ok =
        read_file("--webhook-secret-file", options->webhook_secret_file, &file, faults) &&
        read_webhook_secrets(secrets, (struct span){file.data, file.data + file.size}, faults);
    buffer_free(&file);
    return ok;
}

bool secrets_read(struct secrets *secrets, const struct options *options, struct faults *faults)
{
    return (!options->api_keys_file || read_keys(secrets, options->api_keys_file, faults)) &&
           (!options->tls_cert || read_tls(secrets, options, faults)) &&
           (!options->webhook_secret_file || read_webhooks(secrets, options, faults));
}

void secrets_free(struct secrets *secrets)
{
    for (int i = 0; i < secrets->webhooks.secret_count; i++)
        free(secrets->webhooks.secrets[i].client);
    free(secrets->webhooks.secrets);
    keys_free(secrets->keys);
    buffer_free(&secrets->tls_certificate);
    buffer_free(&secrets->tls_key);
}
