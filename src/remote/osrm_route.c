/* A route's roads, fetched in stretches that keep a URL under 8 KB. */
#include "formats/travels.h"
#include "model/drive.h"
#include "remote/osrm_call.h"

#define FIRST_STRETCH 250

/* Appends the points of the legs from position `first` to `last`. */
static enum osrm_result fetch_stretch(const struct osrm_link *link, const struct problem *problem,
                                      const struct solution_route *route, int first, int last,
                                      struct buffer *points)
{
    struct buffer url = {0};
    json_t *reply = NULL;
    osrm_begin_url(link, "route", &url);
    for (int at = first; at <= last; at++)
        osrm_add_place(&url, drive_place(problem, route, at));
    /* The table allowed turning round at a stop, so the drawing must. */
    buffer_print(&url, "?overview=full&geometries=geojson&continue_straight=false");
    enum osrm_result result = osrm_call(link, &url, 1, &reply);
    const json_t *line =
        json_object_get(json_array_get(json_object_get(reply, "routes"), 0), "geometry");
    const json_t *list = json_object_get(line, "coordinates");
    bool ok = json_array_size(list) >= 2;
    for (size_t i = points->size > 0; result == OSRM_OK && ok && i < json_array_size(list); i++) {
        double lon = 0;
        double lat = 0;
        ok = json_unpack(json_array_get(list, i), "[FF]", &lon, &lat) == 0;
        buffer_print(points, "%c[%.9g,%.9g]", points->size ? ',' : '[', lon, lat);
    }
    json_decref(reply);
    return result == OSRM_OK && !(ok || osrm_malformed(link)) ? OSRM_FAULT : result;
}

static bool fetch_route(const struct osrm_link *link, const struct problem *problem,
                        struct solution_route *route, int *stretch)
{
    struct buffer points = {0};
    int end = drive_place(problem, route, route->length) ? route->length : route->length - 1;
    int first = drive_place(problem, route, -1) ? -1 : 0;
    bool ok = true;
    /* One stop between two open ends has no leg, and a line needs two points. */
    if (first == end) {
        struct location at = drive_place(problem, route, first)->location;
        buffer_print(&points, "[[%.9g,%.9g],[%.9g,%.9g]", at.x, at.y, at.x, at.y);
    }
    while (ok && first < end) {
        int last = first + *stretch < end ? first + *stretch : end;
        enum osrm_result result = fetch_stretch(link, problem, route, first, last, &points);
        if (result == OSRM_OK)
            first = last;
        else
            ok = result == OSRM_TOO_BIG && ((*stretch /= 2) > 0 || osrm_malformed(link));
    }
    ok = ok && (buffer_print(&points, "]") || faults_no_memory(link->faults));
    if (ok)
        route->geometry = points.data;
    else
        buffer_free(&points);
    return ok;
}

static bool fetch_profile(const struct osrm *osrm, const struct problem *problem, int profile,
                          struct solution *solution)
{
    struct osrm_link link;
    int stretch = FIRST_STRETCH;
    bool ok = osrm_link(&link, osrm, problem, profile);
    for (int r = 0; ok && r < solution->route_count; r++)
        if (problem->vehicles[solution->routes[r].vehicle].profile == profile)
            ok = fetch_route(&link, problem, &solution->routes[r], &stretch);
    return ok;
}

bool osrm_fetch_geometry(const struct osrm *osrm, const struct problem *problem,
                         struct solution *solution)
{
    bool ok = true;
    for (int p = NO_PROFILE; p < problem->profile_count; p++)
        if (travel_of(problem, p)->geometry && travel_is_used(problem, p))
            ok &= fetch_profile(osrm, problem, p, solution);
    return ok;
}
