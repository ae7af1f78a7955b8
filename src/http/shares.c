/* The shares are in a hash table, by name. `lock` guards it, and all that is held. */
#include "http/shares.h"

#include <arpa/inet.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "http/hash.h"

#define BUCKET_COUNT 1024
#define IPV6_NETWORK_BYTES 8

struct shares {
    pthread_mutex_t lock;
    struct quota quotas[RESOURCE_COUNT];
    size_t held[RESOURCE_COUNT];
    struct share *buckets[BUCKET_COUNT];
};

struct shares *shares_new(const struct quota quotas[RESOURCE_COUNT])
{
    struct shares *shares = calloc(1, sizeof *shares);
    if (shares) {
        pthread_mutex_init(&shares->lock, NULL);
        memcpy(shares->quotas, quotas, sizeof shares->quotas);
    }
    return shares;
}

void shares_free(struct shares *shares)
{
    if (shares)
        pthread_mutex_destroy(&shares->lock);
    free(shares);
}

/* The link that points to the share of this name, or that would. */
static struct share **find(struct shares *shares, const char *name)
{
    struct share **link = &shares->buckets[hash_text(name) % BUCKET_COUNT];
    while (*link && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    return link;
}

struct share *shares_join(struct shares *shares, const char *name)
{
    pthread_mutex_lock(&shares->lock);
    struct share **link = find(shares, name);
    if (!*link && (*link = calloc(1, sizeof **link)))
        snprintf((*link)->name, sizeof(*link)->name, "%s", name);
    struct share *share = *link;
    if (share)
        share->connections++;
    pthread_mutex_unlock(&shares->lock);
    return share;
}

struct share *shares_join_address(struct shares *shares, const struct sockaddr *address)
{
    /* No key's name has a space. */
    char name[1 + INET6_ADDRSTRLEN] = " ";
    if (address && address->sa_family == AF_INET) {
        inet_ntop(AF_INET, &((const struct sockaddr_in *)address)->sin_addr, name + 1,
                  INET6_ADDRSTRLEN);
    } else if (address && address->sa_family == AF_INET6) {
        /* One host may use any address of its /64. */
        struct in6_addr ip = ((const struct sockaddr_in6 *)address)->sin6_addr;
        if (!IN6_IS_ADDR_V4MAPPED(&ip))
            memset(ip.s6_addr + IPV6_NETWORK_BYTES, 0, sizeof ip - IPV6_NETWORK_BYTES);
        inet_ntop(AF_INET6, &ip, name + 1, INET6_ADDRSTRLEN);
    }
    return shares_join(shares, name);
}

void shares_leave(struct shares *shares, struct share *share)
{
    pthread_mutex_lock(&shares->lock);
    if (--share->connections == 0) {
        *find(shares, share->name) = share->next;
        free(share);
    }
    pthread_mutex_unlock(&shares->lock);
}

bool shares_take(struct shares *shares, struct share *share, enum resource resource, size_t amount)
{
    const struct quota *quota = &shares->quotas[resource];
    pthread_mutex_lock(&shares->lock);
    size_t own = share->held[resource] + amount;
    bool fits = own <= quota->assured ||
                (own <= quota->each && shares->held[resource] + amount <= quota->all);
    if (fits) {
        share->held[resource] = own;
        shares->held[resource] += amount;
    }
    pthread_mutex_unlock(&shares->lock);
    return fits;
}

void shares_return(struct shares *shares, struct share *share, enum resource resource,
                   size_t amount)
{
    pthread_mutex_lock(&shares->lock);
    share->held[resource] -= amount;
    shares->held[resource] -= amount;
    pthread_mutex_unlock(&shares->lock);
}

size_t shares_held(struct shares *shares, const struct share *share, enum resource resource)
{
    pthread_mutex_lock(&shares->lock);
    size_t held = share->held[resource];
    pthread_mutex_unlock(&shares->lock);
    return held;
}
