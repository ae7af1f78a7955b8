#include "remote/client.h"

#include <curl/curl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CANCEL_SECONDS 0.02 /* between looks at the flag */
#define CONNECT_MS 5000L

struct client {
    CURLM *multi;
};

struct transfer {
    CURL *handle;
    struct curl_slist *headers;
};

bool client_init(void)
{
    return curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK;
}

static size_t keep_reply(char *bytes, size_t one, size_t size, void *context)
{
    (void)one;
    struct call *call = context;
    bool kept = call->max_reply == 0 || (size <= call->max_reply - call->reply.size &&
                                         buffer_append(&call->reply, bytes, size));
    return kept ? size : 0;
}

static bool set_up(struct transfer *transfer, struct call *call)
{
    CURL *handle = transfer->handle = curl_easy_init();
    for (int i = 0; i < CALL_MAX_HEADERS && call->headers[i]; i++) {
        struct curl_slist *longer = curl_slist_append(transfer->headers, call->headers[i]);
        if (!longer)
            return false;
        transfer->headers = longer;
    }
#if LIBCURL_VERSION_NUM >= 0x075700
    /* Ending a call would otherwise wait for its name lookup, and hold up the other calls. */
    if (handle)
        curl_easy_setopt(handle, CURLOPT_QUICK_EXIT, 1L);
#endif
    long verify = !call->trusts_any_certificate;
    return handle &&
           !(curl_easy_setopt(handle, CURLOPT_URL, call->url) ||
             curl_easy_setopt(handle, CURLOPT_PROTOCOLS_STR, "http,https") ||
             curl_easy_setopt(handle, CURLOPT_PROXY, "") ||
             curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L) ||
             curl_easy_setopt(handle, CURLOPT_USERAGENT, "qvrp/" PACKAGE_VERSION) ||
             curl_easy_setopt(handle, CURLOPT_SSL_VERIFYPEER, verify) ||
             curl_easy_setopt(handle, CURLOPT_SSL_VERIFYHOST, 2 * verify) ||
             curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT_MS, CONNECT_MS) ||
             curl_easy_setopt(handle, CURLOPT_TIMEOUT_MS, (long)(1000 * call->timeout)) ||
             curl_easy_setopt(handle, CURLOPT_HTTPHEADER, transfer->headers) ||
             curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, keep_reply) ||
             curl_easy_setopt(handle, CURLOPT_WRITEDATA, call) ||
             curl_easy_setopt(handle, CURLOPT_PRIVATE, call) ||
             curl_easy_setopt(handle, CURLOPT_CUSTOMREQUEST, call->method) ||
             (call->body && (curl_easy_setopt(handle, CURLOPT_POSTFIELDSIZE_LARGE,
                                              (curl_off_t)call->body->size) ||
                             curl_easy_setopt(handle, CURLOPT_POSTFIELDS, call->body->data))));
}

struct client *client_new(void)
{
    struct client *client = malloc(sizeof *client);
    if (client && (client->multi = curl_multi_init()))
        return client;
    free(client);
    return NULL;
}

void client_free(struct client *client)
{
    if (client)
        curl_multi_cleanup(client->multi);
    free(client);
}

static void end_call(struct client *client, struct call *call, const char *error)
{
    struct transfer *transfer = call->transfer;
    snprintf(call->error, sizeof call->error, "%s", error);
    if (!transfer)
        return;
    curl_multi_remove_handle(client->multi, transfer->handle);
    curl_easy_cleanup(transfer->handle);
    curl_slist_free_all(transfer->headers);
    free(transfer);
    call->transfer = NULL;
}

bool client_begin(struct client *client, struct call *call)
{
    call->status = 0;
    call->timed_out_after = 0;
    buffer_free(&call->reply);
    call->transfer = client ? calloc(1, sizeof *call->transfer) : NULL;
    if (call->transfer && set_up(call->transfer, call) &&
        curl_multi_add_handle(client->multi, call->transfer->handle) == CURLM_OK)
        return true;
    end_call(client, call, "out of memory");
    return false;
}

static struct call *take_ended(struct client *client)
{
    int left;
    const CURLMsg *message = curl_multi_info_read(client->multi, &left);
    if (!message)
        return NULL;
    char *context = NULL;
    curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &context);
    struct call *call = (struct call *)(void *)context;
    if (message->data.result == CURLE_OK)
        curl_easy_getinfo(message->easy_handle, CURLINFO_RESPONSE_CODE, &call->status);
    if (message->data.result == CURLE_OPERATION_TIMEDOUT)
        curl_easy_getinfo(message->easy_handle, CURLINFO_TOTAL_TIME, &call->timed_out_after);
    /* libcurl's detailed message could quote a URL, and a secret in it. */
    end_call(client, call, curl_easy_strerror(message->data.result));
    return call;
}

struct call *client_next(struct client *client, double seconds)
{
    int running;
    curl_multi_perform(client->multi, &running);
    struct call *call = take_ended(client);
    if (!call && seconds > 0)
        curl_multi_poll(client->multi, NULL, 0, (int)ceil(1000 * seconds), NULL);
    return call;
}

void client_wake(struct client *client)
{
    curl_multi_wakeup(client->multi);
}

void client_abandon(struct client *client, struct call *call)
{
    if (call->transfer)
        end_call(client, call, "interrupted");
}

void client_call(struct call *calls, int count, const atomic_bool *cancel)
{
    struct client *client = client_new();
    int running = 0;
    for (int i = 0; i < count; i++)
        running += client_begin(client, &calls[i]);
    while (running > 0 && !(cancel && *cancel))
        running -= client_next(client, CANCEL_SECONDS) != NULL;
    for (int i = 0; i < count; i++)
        client_abandon(client, &calls[i]);
    client_free(client);
}
