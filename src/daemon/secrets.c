#include "daemon/secrets.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <string.h>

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

static bool read_webhooks(struct webhook_config *config, const struct options *options,
                          struct faults *faults)
{
    config->allowed = options->webhook_allow.items;
    config->allowed_count = options->webhook_allow.count;
    for (int i = 0; i < config->allowed_count; i++)
        if (!webhook_host_is_valid(config->allowed[i]))
            return faults_add(
                faults, FAULT_INVALID, NULL,
                "--webhook-allow takes HOST or HOST:PORT, with no scheme, path or wildcard");
    struct buffer file = {0};
    bool ok = read_file("--webhook-secret-file", options->webhook_secret_file, &file, faults);
    if (ok) {
        file.data[strcspn(file.data, " \r\n")] = '\0';
        ok = webhook_set_secret(config, file.data, faults);
    }
    buffer_free(&file);
    return ok;
}

bool secrets_read(struct secrets *secrets, const struct options *options, struct faults *faults)
{
    return (!options->api_keys_file || read_keys(secrets, options->api_keys_file, faults)) &&
           (!options->tls_cert || read_tls(secrets, options, faults)) &&
           (!options->webhook_secret_file || read_webhooks(&secrets->webhooks, options, faults));
}

void secrets_free(struct secrets *secrets)
{
    keys_free(secrets->keys);
    buffer_free(&secrets->tls_certificate);
    buffer_free(&secrets->tls_key);
}
