#include "remote/client.h"

#include <curl/curl.h>
#include <stdio.h>

#define POLL_MS 20
#define CONNECT_MS 5000L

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

/* libcurl's detailed message could quote a URL, and a secret in it. */
static void collect_results(CURLM *multi)
{
    int left;
    for (CURLMsg *message; (message = curl_multi_info_read(multi, &left));) {
        char *context = NULL;
        curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &context);
        struct call *call = (struct call *)(void *)context;
        snprintf(call->error, sizeof call->error, "%s", curl_easy_strerror(message->data.result));
        if (message->data.result == CURLE_OK)
            curl_easy_getinfo(message->easy_handle, CURLINFO_RESPONSE_CODE, &call->status);
    }
}

void client_call(struct call *calls, int count, const atomic_bool *cancel)
{
    struct transfer transfers[CALLS_MAX] = {0};
    CURLM *multi = curl_multi_init();
    for (int i = 0; i < count; i++) {
        calls[i].status = 0;
        buffer_free(&calls[i].reply);
        bool begun = multi && set_up(&transfers[i], &calls[i]) &&
                     curl_multi_add_handle(multi, transfers[i].handle) == CURLM_OK;
        snprintf(calls[i].error, sizeof calls[i].error, "%s",
                 begun ? "interrupted" : "out of memory");
    }
    int running = 0;
    while (multi && curl_multi_perform(multi, &running) == CURLM_OK && running > 0 &&
           !(cancel && *cancel))
        curl_multi_poll(multi, NULL, 0, POLL_MS, NULL);
    if (multi)
        collect_results(multi);
    for (int i = 0; i < count; i++) {
        curl_multi_remove_handle(multi, transfers[i].handle);
        curl_easy_cleanup(transfers[i].handle);
        curl_slist_free_all(transfers[i].headers);
    }
    curl_multi_cleanup(multi);
}
