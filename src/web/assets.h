/* The files that are compiled into the daemon: the page, its examples and the API's description. */
#ifndef QVRP_WEB_ASSETS_H
#define QVRP_WEB_ASSETS_H

struct asset {
    const char *name;
    const char *media_type;
    const char *text;
};

/* Ends with a NULL name. The build makes it, with embed.py. */
extern const struct asset web_assets[];

#endif
