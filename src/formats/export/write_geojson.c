/* RFC 7946: a line for each route, and a point for each depot and stop. */
#include <math.h>

#include "formats/export/writers.h"
#include "formats/json/emit.h"
#include "model/drive.h"

static void put_position(struct buffer *out, const char *key, double lon, double lat)
{
    emit_open(out, key, '[');
    emit_number(out, NULL, lon);
    emit_number(out, NULL, lat);
    emit_close(out, ']');
}

static void open_feature(struct buffer *out, const char *geometry)
{
    emit_open(out, NULL, '{');
    emit_string(out, "type", "Feature");
    emit_open(out, "geometry", '{');
    emit_string(out, "type", geometry);
}

static void open_properties(struct buffer *out, const char *kind)
{
    emit_close(out, '}');
    emit_open(out, "properties", '{');
    emit_string(out, "kind", kind);
}

static void close_feature(struct buffer *out)
{
    emit_close(out, '}');
    emit_close(out, '}');
}

static void open_point(struct buffer *out, const char *kind, const struct place *place)
{
    open_feature(out, "Point");
    put_position(out, "coordinates", place->location.x, place->location.y);
    open_properties(out, kind);
    emit_id(out, "id", &place->id);
}

static bool crosses_antimeridian(const struct problem *problem, const struct solution_route *route,
                                 int at)
{
    const struct place *to = drive_place(problem, route, at);
    return to && fabs(to->location.x - drive_place(problem, route, at - 1)->location.x) > 180;
}

/* The line is cut where it crosses the 180th meridian, as the RFC asks. */
static void put_straight_lines(struct buffer *out, const struct problem *problem,
                               const struct solution_route *route)
{
    bool cut = false;
    for (int at = 0; at <= route->length; at++)
        cut |= crosses_antimeridian(problem, route, at);
    open_feature(out, cut ? "MultiLineString" : "LineString");
    emit_open(out, "coordinates", '[');
    if (cut)
        emit_open(out, NULL, '[');
    for (int at = -1; at <= route->length && drive_place(problem, route, at); at++) {
        struct location to = drive_place(problem, route, at)->location;
        if (at >= 0 && crosses_antimeridian(problem, route, at)) {
            struct location from = drive_place(problem, route, at - 1)->location;
            double span = 360 - fabs(to.x - from.x);
            double lat = from.y + (span > 0 ? (to.y - from.y) * (180 - fabs(from.x)) / span : 0);
            put_position(out, NULL, copysign(180, from.x), lat);
            emit_close(out, ']');
            emit_open(out, NULL, '[');
            put_position(out, NULL, copysign(180, to.x), lat);
        }
        put_position(out, NULL, to.x, to.y);
    }
    if (cut)
        emit_close(out, ']');
    emit_close(out, ']');
}

static void put_route(struct buffer *out, const struct problem *problem,
                      const struct solution_route *route, int number)
{
    if (route->geometry) {
        open_feature(out, "LineString");
        emit_raw(out, "coordinates", route->geometry);
    } else {
        put_straight_lines(out, problem, route);
    }
    open_properties(out, "route");
    emit_number(out, "route", number);
    emit_id(out, "vehicle", &problem->vehicles[route->vehicle].id);
    emit_rounded(out, "cost", route->cost);
    emit_rounded(out, "distance", route->distance);
    emit_rounded(out, "duration", route->duration);
    emit_amounts(out, "load", problem, route->load);
    close_feature(out);
    for (int at = 0; at < route->length; at++) {
        const struct stop *stop = &problem->stops[route->visits[at].stop];
        open_point(out, "stop", &stop->place);
        emit_number(out, "route", number);
        emit_number(out, "position", at + 1);
        emit_time(out, "arrival", problem, route->visits[at].arrival);
        emit_raw(out, "metadata", stop->metadata);
        close_feature(out);
    }
}

bool write_geojson(const struct problem *problem, const struct solution *solution,
                   struct buffer *out, struct faults *faults)
{
    if (!problem->geographic)
        return faults_add(faults, FAULT_INVALID, NULL,
                          "geojson needs lat and lon; for x and y use svg");
    if (!write_needs_locations(problem, "geojson", faults))
        return false;
    emit_begin(out);
    emit_string(out, "type", "FeatureCollection");
    emit_open(out, "features", '[');
    for (int r = 0; r < solution->route_count; r++)
        put_route(out, problem, &solution->routes[r], r + 1);
    for (int i = 0; i < problem->depot_count; i++) {
        open_point(out, "depot", &problem->depots[i]);
        close_feature(out);
    }
    for (const struct unassigned *entry = solution->unassigned;
         entry != NULL && entry < solution->unassigned + solution->unassigned_count; entry++) {
        open_point(out, "unassigned", &problem->stops[entry->stop].place);
        emit_string(out, "reason", reason_name(entry->reason));
        emit_string(out, "detail", entry->detail);
        emit_raw(out, "metadata", problem->stops[entry->stop].metadata);
        close_feature(out);
    }
    emit_close(out, ']');
    emit_close(out, '}');
    return !out->failed || faults_no_memory(faults);
}
