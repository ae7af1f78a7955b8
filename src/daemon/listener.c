#include "daemon/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* Gives the port, which points into `address`, or NULL if that is not HOST:PORT. */
static const char *split_address(const char *address, char host[NI_MAXHOST])
{
    const char *colon = strrchr(address, ':');
    if (!colon)
        return NULL;
    const char *port = colon + 1;
    if (!*port || port[strspn(port, "0123456789")] || strtol(port, NULL, 10) > 65535)
        return NULL;

    size_t length = colon - address;
    if (address[0] == '[' && colon[-1] == ']') {
        address++;
        length -= 2;
    } else if (memchr(address, ':', length)) {
        return NULL;
    }
    if (length == 0 || length >= NI_MAXHOST)
        return NULL;
    snprintf(host, NI_MAXHOST, "%.*s", (int)length, address);
    return port;
}

static bool is_loopback(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET)
        return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 ==
               IN_LOOPBACKNET;
    const struct in6_addr *ip = &((const struct sockaddr_in6 *)address)->sin6_addr;
    return IN6_IS_ADDR_LOOPBACK(ip) ||
           (IN6_IS_ADDR_V4MAPPED(ip) && ip->s6_addr[12] == IN_LOOPBACKNET);
}

/* -1 with errno set on failure. */
static int listen_on(const struct addrinfo *address)
{
    const int on = 1;
    const int off = 0;
    int listener = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return -1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (address->ai_family == AF_INET6) /* so that [::] serves IPv4 too */
        setsockopt(listener, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
    if (bind(listener, address->ai_addr, address->ai_addrlen) == 0 &&
        listen(listener, SOMAXCONN) == 0)
        return listener;
    int error = errno;
    close(listener);
    errno = error;
    return -1;
}

/* For a name with both kinds, such as localhost, IPv4 is the one that every client tries. */
static const struct addrinfo *prefer_ipv4(const struct addrinfo *addresses)
{
    for (const struct addrinfo *address = addresses; address; address = address->ai_next) {
        if (address->ai_family == AF_INET)
            return address;
    }
    return addresses;
}

static bool refuse_public(const char *address, struct faults *faults)
{
    return faults_add(
        faults, FAULT_INVALID, NULL,
        "%s is beyond loopback, where anyone who can connect could read and delete every "
        "job; give --api-keys-file, or --no-auth if that is intended",
        address);
}

bool listener_adopt(int listener, bool may_be_public, struct faults *faults)
{
    struct sockaddr_storage address;
    memset(&address, 0, sizeof address);
    socklen_t size = sizeof address;
    if (getsockname(listener, (struct sockaddr *)&address, &size) != 0 ||
        fcntl(listener, F_SETFL, O_NONBLOCK) != 0)
        return faults_add(faults, FAULT_UNAVAILABLE, NULL, "cannot use the socket from systemd: %s",
                          strerror(errno));
    return may_be_public || address.ss_family == AF_UNIX ||
           is_loopback((struct sockaddr *)&address) ||
           refuse_public("the socket from systemd", faults);
}

int listener_open(const char *address, bool may_be_public, struct faults *faults)
{
    char host[NI_MAXHOST];
    const char *port = split_address(address, host);
    if (!port) {
        faults_add(faults, FAULT_INVALID, NULL,
                   "--listen must be HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080, not \"%s\"",
                   address);
        return -1;
    }

    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found;
    int error = getaddrinfo(host, port, &hints, &found);
    if (error) {
        faults_add(faults, FAULT_UNAVAILABLE, NULL, "cannot find the host of --listen %s: %s",
                   address, gai_strerror(error));
        return -1;
    }

    const struct addrinfo *chosen = prefer_ipv4(found);
    int listener = -1;
    if (!may_be_public && !is_loopback(chosen->ai_addr))
        refuse_public(address, faults);
    else if ((listener = listen_on(chosen)) < 0)
        faults_add(faults, FAULT_UNAVAILABLE, NULL, "cannot listen on %s: %s", address,
                   strerror(errno));
    freeaddrinfo(found);
    return listener;
}

void listener_url(int listener, bool tls, char url[LISTENER_URL_MAX])
{
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    char host[64] = "?";
    char port[8] = "?";
    if (getsockname(listener, (struct sockaddr *)&address, &size) == 0)
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(url, LISTENER_URL_MAX, strchr(host, ':') ? "%s://[%s]:%s" : "%s://%s:%s",
             tls ? "https" : "http", host, port);
}
