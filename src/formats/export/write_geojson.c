/* RFC 7946: a line for each route, and a point for each depot, stop and reload. */
#include <math.h>
#include <stdlib.h>

#include "formats/export/unserved.h"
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

static void open_stop(struct buffer *out, const char *kind, const struct stop *stop)
{
    open_point(out, kind, &stop->place);
    emit_string(out, "type", end_name(stop));
    emit_string(out, "group", stop->group);
}

static void close_stop(struct buffer *out, const struct problem *problem, const struct stop *stop)
{
    emit_raw(out, "metadata", stop->metadata);
    emit_raw(out, "shipment_metadata", shipment_metadata_of(problem, stop));
    close_feature(out);
}

static bool crosses_antimeridian(const struct problem *problem, const struct solution_route *route,
                                 int at)
{
    const struct place *from = drive_place(problem, route, at - 1);
    const struct place *to = drive_place(problem, route, at);
    return from && to && fabs(to->location.x - from->location.x) > 180;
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
    int first = drive_place(problem, route, -1) ? -1 : 0;
    int last = drive_place(problem, route, route->length) ? route->length : route->length - 1;
    for (int at = first; at <= last; at++) {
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
        if (first == last) /* a line needs two positions */
            put_position(out, NULL, to.x, to.y);
    }
    if (cut)
        emit_close(out, ']');
    emit_close(out, ']');
}

static void put_visit(struct buffer *out, const struct problem *problem,
                      const struct solution_route *route, int number, int at)
{
    const struct solution_visit *visit = &route->visits[at];
    const struct stop *stop = visit_is_reload(visit->stop) ? NULL : &problem->stops[visit->stop];
    if (stop)
        open_stop(out, "stop", stop);
    else
        open_point(out, "reload", drive_place(problem, route, at));
    emit_number(out, "route", number);
    emit_number(out, "position", at + 1);
    emit_time(out, "arrival", problem, visit->arrival);
    if (!stop) {
        close_feature(out);
        return;
    }
    if (visit->setup > 0)
        emit_rounded(out, "setup", visit->setup);
    if (stop->max_lateness > 0 || visit->lateness > 0)
        emit_rounded(out, "lateness", visit->lateness);
    close_stop(out, problem, stop);
}

static void put_route(struct buffer *out, const struct problem *problem,
                      const struct solution_route *route, int number)
{
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    if (route->geometry) {
        open_feature(out, "LineString");
        emit_raw(out, "coordinates", route->geometry);
    } else {
        put_straight_lines(out, problem, route);
    }
    open_properties(out, "route");
    emit_number(out, "route", number);
    emit_id(out, "vehicle", &vehicle->id);
    emit_rounded(out, "cost", route->cost);
    emit_rounded(out, "distance", route->distance);
    emit_rounded(out, "duration", route->duration);
    emit_amounts(out, "load", problem, route->load);
    /* A pause has a leg but no place, so it gets no point. */
    if (vehicle->break_count > 0 || isfinite(vehicle->rest.after_travel))
        emit_pauses(out, problem, vehicle, route->pauses, route->pause_count, emit_time);
    close_feature(out);
    for (int at = 0; at < route->length; at++)
        put_visit(out, problem, route, number, at);
}

/* `stop` is the entry's own, or its shipment's delivery. */
static void put_unserved(struct buffer *out, const struct problem *problem,
                         const struct unserved *entry, const struct stop *stop)
{
    open_stop(out, unserved_kind(entry), stop);
    if (entry->unassigned) {
        emit_string(out, "reason", reason_name(entry->unassigned->reason));
        emit_string(out, "detail", entry->unassigned->detail);
    } else {
        emit_id(out, "served", &entry->served->place.id);
    }
    if (stop == entry->stop && !isnan(entry->penalty))
        emit_rounded(out, "penalty", entry->penalty);
    close_stop(out, problem, stop);
}

bool write_geojson(const struct problem *problem, const struct solution *solution,
                   struct buffer *out, struct faults *faults)
{
    if (!problem->geographic)
        return faults_add(faults, FAULT_INVALID, NULL,
                          "geojson needs lat and lon; for x and y use svg");
    if (!write_needs_locations(problem, "geojson", faults))
        return false;
    struct unserved *unserved = unserved_list(problem, solution);
    if (!unserved)
        return faults_no_memory(faults);
    emit_begin(out);
    emit_string(out, "type", "FeatureCollection");
    emit_open(out, "features", '[');
    for (int r = 0; r < solution->route_count; r++)
        put_route(out, problem, &solution->routes[r], r + 1);
    for (int i = 0; i < problem->depot_count; i++) {
        open_point(out, "depot", &problem->depots[i]);
        close_feature(out);
    }
    for (const struct unserved *entry = unserved; entry->stop; entry++) {
        put_unserved(out, problem, entry, entry->stop);
        if (entry->stop->role == ROLE_PICKUP)
            put_unserved(out, problem, entry, &problem->stops[entry->stop->partner]);
    }
    free(unserved);
    emit_close(out, ']');
    emit_close(out, '}');
    return !out->failed || faults_no_memory(faults);
}
