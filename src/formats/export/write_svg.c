/* The plan as a picture, with straight lines between stops and a tooltip on each. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/export/unserved.h"
#include "formats/export/writers.h"
#include "model/drive.h"
#include "model/times.h"

#define SIDE 900
#define MARGIN 24
#define HEADING 32
#define DEPOT_SIZE 8

static const char *const colours[] = {"#2563eb", "#ea580c", "#059669", "#9333ea", "#ca8a04",
                                      "#0891b2", "#db2777", "#65a30d", "#4f46e5", "#92400e"};

enum mark {
    MARK_STOP,
    MARK_PICKUP,
    MARK_DELIVERY,
    MARK_PAUSE,
    MARK_RELOAD,
    MARK_LATE,
    MARK_ALTERNATIVE,
    MARK_COUNT,
};

#define LATE_STYLE "fill='none' stroke='#f59e0b' stroke-width='2'"
#define ALTERNATIVE_STYLE "fill='white' stroke='#94a3b8' stroke-width='1.5'"

/* A mark without corners is a circle. Corners are in units of the mark's size. */
static const struct {
    const char *name;
    const char *key_style;
    int corner_count;
    double corners[4][2];
} marks[MARK_COUNT] = {
    [MARK_PICKUP] = {"pickup", "", 3, {{0, -1.7}, {1.5, 1}, {-1.5, 1}}},
    [MARK_DELIVERY] = {"delivery", "", 3, {{0, 1.7}, {1.5, -1}, {-1.5, -1}}},
    [MARK_PAUSE] = {"break or rest",
                    "fill='white' stroke='black'",
                    4,
                    {{0, -1.4}, {1.4, 0}, {0, 1.4}, {-1.4, 0}}},
    [MARK_RELOAD] = {.name = "reload", .key_style = "fill='none' stroke='black' stroke-width='2'"},
    [MARK_LATE] = {.name = "late", .key_style = LATE_STYLE},
    [MARK_ALTERNATIVE] = {.name = "alternative", .key_style = ALTERNATIVE_STYLE},
};

struct canvas {
    const struct problem *problem;
    struct buffer *out;
    struct location low, high;
    double scale;
    double dot;
    bool used[MARK_COUNT];
};

static struct location first_location(const struct problem *problem)
{
    return problem->depot_count > 0 ? problem->depots->location : problem->stops->place.location;
}

/* On the globe, east and north of the first place, in degrees of latitude. */
static struct location flatten(const struct problem *problem, struct location at)
{
    struct location origin = first_location(problem);
    if (problem->geographic)
        at.x = remainder(at.x - origin.x, 360) * cos(origin.y * M_PI / 180);
    return at;
}

static struct location project(const struct canvas *canvas, const struct place *place)
{
    struct location at = flatten(canvas->problem, place->location);
    return (struct location){true, MARGIN + (at.x - canvas->low.x) * canvas->scale,
                             MARGIN + HEADING + (canvas->high.y - at.y) * canvas->scale};
}

static void fit(struct canvas *canvas)
{
    const struct problem *problem = canvas->problem;
    canvas->low = canvas->high = flatten(problem, first_location(problem));
    for (int i = -problem->depot_count; i < problem->stop_count; i++) {
        struct location at = flatten(problem, i < 0 ? problem->depots[-1 - i].location
                                                    : problem->stops[i].place.location);
        canvas->low = (struct location){true, fmin(canvas->low.x, at.x), fmin(canvas->low.y, at.y)};
        canvas->high =
            (struct location){true, fmax(canvas->high.x, at.x), fmax(canvas->high.y, at.y)};
    }
    canvas->scale =
        SIDE / fmax(1e-9, fmax(canvas->high.x - canvas->low.x, canvas->high.y - canvas->low.y));
    canvas->dot = fmax(0.6, fmin(4, 80 / sqrt(problem->stop_count + 1)));
}

/* XML cannot hold control characters, U+FFFE or U+FFFF, even as references. */
static void put_text(struct buffer *out, const char *text)
{
    for (; *text; text++) {
        bool is_noncharacter =
            strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
        if (strchr("<>&", *text))
            buffer_print(out, "&#%d;", *text);
        else
            buffer_append(out, is_noncharacter || (unsigned char)*text < ' ' ? " " : text, 1);
        text += is_noncharacter ? 2 : 0;
    }
}

/* Leaves the mark's tooltip open. */
static void open_mark(struct canvas *canvas, enum mark mark, struct location at, double size)
{
    canvas->used[mark] = true;
    if (marks[mark].corner_count == 0) {
        buffer_print(canvas->out, "<circle cx='%.1f' cy='%.1f' r='%.1f'><title>", at.x, at.y, size);
        return;
    }
    buffer_print(canvas->out, "<polygon points='");
    for (int i = 0; i < marks[mark].corner_count; i++)
        buffer_print(canvas->out, "%.1f,%.1f ", at.x + size * marks[mark].corners[i][0],
                     at.y + size * marks[mark].corners[i][1]);
    buffer_print(canvas->out, "'><title>");
}

static void close_mark(const struct canvas *canvas, enum mark mark)
{
    buffer_print(canvas->out, "</title></%s>\n", marks[mark].corner_count ? "polygon" : "circle");
}

static void put_place(struct canvas *canvas, enum mark mark, const struct place *place, double size,
                      const char *note)
{
    open_mark(canvas, mark, project(canvas, place), size);
    put_text(canvas->out, place->id.text);
    if (mark == MARK_PICKUP || mark == MARK_DELIVERY)
        buffer_print(canvas->out, ", %s", marks[mark].name);
    buffer_print(canvas->out, "%s", note ? ": " : "");
    put_text(canvas->out, note ? note : "");
    close_mark(canvas, mark);
}

static enum mark mark_of(const struct stop *stop)
{
    return stop->role == ROLE_STOP     ? MARK_STOP
           : stop->role == ROLE_PICKUP ? MARK_PICKUP
                                       : MARK_DELIVERY;
}

static void put_visit(struct canvas *canvas, const struct solution_visit *visit, const char *colour)
{
    const struct problem *problem = canvas->problem;
    if (visit_is_reload(visit->stop)) {
        char note[96];
        snprintf(note, sizeof note, "reload at %s", time_in_words(problem, visit->arrival).text);
        buffer_print(canvas->out, "<g fill='none' stroke='%s' stroke-width='2'>", colour);
        put_place(canvas, MARK_RELOAD, &problem->depots[visit_reload_depot(visit->stop)],
                  DEPOT_SIZE + 4, note);
        buffer_print(canvas->out, "</g>\n");
        return;
    }
    const struct stop *stop = &problem->stops[visit->stop];
    char note[48];
    if (visit->lateness > 0) {
        snprintf(note, sizeof note, "late by %.6g", visit->lateness);
        buffer_print(canvas->out, "<g " LATE_STYLE ">");
        put_place(canvas, MARK_LATE, &stop->place, 2 * canvas->dot + 1, note);
        buffer_print(canvas->out, "</g>\n");
    }
    put_place(canvas, mark_of(stop), &stop->place, canvas->dot, visit->lateness > 0 ? note : NULL);
}

/* Only a pause's leg is known, so those of one leg are spread evenly along it. */
static void put_pauses(struct canvas *canvas, const struct solution_route *route)
{
    const struct problem *problem = canvas->problem;
    for (int i = 0, first = 0, end = 0; i < route->pause_count; i++) {
        const struct pause *pause = &route->pauses[i];
        first = i == end ? i : first;
        while (end < route->pause_count && route->pauses[end].after == pause->after)
            end++;
        const struct place *before = drive_place(problem, route, pause->after - 1);
        const struct place *after = drive_place(problem, route, pause->after);
        struct location from = project(canvas, before ? before : after);
        struct location to = project(canvas, after ? after : before);
        double share = (i - first + 1.0) / (end - first + 1);
        open_mark(canvas, MARK_PAUSE,
                  (struct location){true, from.x + share * (to.x - from.x),
                                    from.y + share * (to.y - from.y)},
                  canvas->dot);
        buffer_print(canvas->out, pause->which == PAUSE_REST ? "rest" : "break ");
        if (pause->which != PAUSE_REST)
            put_text(canvas->out, problem->vehicles[route->vehicle].breaks[pause->which].id.text);
        buffer_print(canvas->out, ": %s to %s", time_in_words(problem, pause->start).text,
                     time_in_words(problem, pause->end).text);
        close_mark(canvas, MARK_PAUSE);
    }
}

static void put_route(struct canvas *canvas, const struct solution_route *route, int index)
{
    const struct problem *problem = canvas->problem;
    const char *colour = colours[(size_t)index % (sizeof colours / sizeof *colours)];
    buffer_print(canvas->out,
                 "<g fill='%s'><polyline fill='none' stroke='%s' stroke-width='%.1f' points='",
                 colour, colour, canvas->dot / 2);
    for (int at = -1; at <= route->length; at++) {
        if (!drive_place(problem, route, at))
            continue;
        struct location point = project(canvas, drive_place(problem, route, at));
        buffer_print(canvas->out, "%.1f,%.1f ", point.x, point.y);
    }
    buffer_print(canvas->out, "'><title>Route %d: ", index + 1);
    put_text(canvas->out, problem->vehicles[route->vehicle].id.text);
    buffer_print(canvas->out, "</title></polyline>\n");
    if (route->pause_count > 0) {
        buffer_print(canvas->out, "<g fill='white' stroke='%s' stroke-width='1.5'>", colour);
        put_pauses(canvas, route);
        buffer_print(canvas->out, "</g>\n");
    }
    for (int at = 0; at < route->length; at++)
        put_visit(canvas, &route->visits[at], colour);
    buffer_print(canvas->out, "</g>\n");
}

static void put_unserved(struct canvas *canvas, const struct unserved *entry)
{
    const struct stop *stop = entry->stop;
    struct buffer note = {0};
    unserved_explain(entry, &note);
    if (!entry->unassigned) {
        buffer_print(canvas->out, "<g " ALTERNATIVE_STYLE ">");
        put_place(canvas, MARK_ALTERNATIVE, &stop->place, canvas->dot, note.data);
        buffer_print(canvas->out, "</g>\n");
    } else {
        put_place(canvas, mark_of(stop), &stop->place, canvas->dot + 1, note.data);
    }
    if (stop->role == ROLE_PICKUP)
        put_place(canvas, MARK_DELIVERY, &canvas->problem->stops[stop->partner].place,
                  canvas->dot + 1, note.data);
    canvas->out->failed |= note.failed;
    buffer_free(&note);
}

/* Under the heading, for the marks other than a plain stop's that were drawn. */
static void put_key(struct canvas *canvas)
{
    struct location at = {true, MARGIN + 6, 42};
    for (enum mark mark = MARK_STOP + 1; mark < MARK_COUNT; mark++) {
        if (!canvas->used[mark])
            continue;
        buffer_print(canvas->out, "<g %s>", marks[mark].key_style);
        open_mark(canvas, mark, at, 3.5);
        close_mark(canvas, mark);
        buffer_print(canvas->out,
                     "</g><text x='%.0f' y='%.0f' font-family='sans-serif' font-size='11'>%s"
                     "</text>\n",
                     at.x + 9, at.y + 4, marks[mark].name);
        at.x += 32 + 6 * (double)strlen(marks[mark].name);
    }
}

static void put_heading(const struct canvas *canvas, const struct solution *solution)
{
    buffer_print(
        canvas->out,
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %.0f' stroke-linejoin='round'>\n"
        "<rect width='100%%' height='100%%' fill='white'/>\n<text x='%d' y='30' "
        "font-family='sans-serif' font-size='16'>",
        SIDE + 2 * MARGIN, (canvas->high.y - canvas->low.y) * canvas->scale + 2 * MARGIN + HEADING,
        MARGIN);
    put_text(canvas->out, canvas->problem->name ? canvas->problem->name : "Plan");
    buffer_print(canvas->out, ": cost %.8g, routes %d, left out %d", solution->cost,
                 solution->route_count, solution->unassigned_count);
    if (solution->penalties > 0)
        buffer_print(canvas->out, ", penalties %.8g", solution->penalties);
    buffer_print(canvas->out, "</text>\n");
}

bool write_svg(const struct problem *problem, const struct solution *solution, struct buffer *out,
               struct faults *faults)
{
    struct canvas canvas = {.problem = problem, .out = out};
    if (!write_needs_locations(problem, "svg", faults))
        return false;
    struct unserved *unserved = unserved_list(problem, solution);
    if (!unserved)
        return faults_no_memory(faults);
    fit(&canvas);
    put_heading(&canvas, solution);
    for (int r = 0; r < solution->route_count; r++)
        put_route(&canvas, &solution->routes[r], r);
    buffer_print(out, "<g fill='white' stroke='#dc2626' stroke-width='2'>\n");
    for (const struct unserved *entry = unserved; entry->stop; entry++)
        put_unserved(&canvas, entry);
    free(unserved);
    buffer_print(out, "</g>\n");
    for (int i = 0; i < problem->depot_count; i++)
        put_place(&canvas, MARK_STOP, &problem->depots[i], DEPOT_SIZE, "depot");
    put_key(&canvas);
    return (buffer_print(out, "</svg>\n") && !out->failed) || faults_no_memory(faults);
}
