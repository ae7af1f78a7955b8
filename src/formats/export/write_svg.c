/* The plan as a picture, with straight lines between stops and a tooltip on each. */
#include <math.h>
#include <string.h>

#include "formats/export/writers.h"
#include "model/drive.h"

#define SIDE 900
#define MARGIN 24
#define HEADING 32

static const char *const colours[] = {"#2563eb", "#ea580c", "#059669", "#9333ea", "#ca8a04",
                                      "#0891b2", "#db2777", "#65a30d", "#4f46e5", "#92400e"};

struct canvas {
    const struct problem *problem;
    struct buffer *out;
    struct location low, high;
    double scale;
    double dot;
};

/* On the globe, east and north of the first depot, in degrees of latitude. */
static struct location flatten(const struct problem *problem, struct location at)
{
    struct location origin = problem->depots->location;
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
    canvas->low = canvas->high = flatten(problem, problem->depots->location);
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

static void put_dot(const struct canvas *canvas, const struct place *place, double size,
                    const char *note)
{
    struct location at = project(canvas, place);
    buffer_print(canvas->out, "<circle cx='%.1f' cy='%.1f' r='%.1f'><title>", at.x, at.y, size);
    put_text(canvas->out, place->id.text);
    buffer_print(canvas->out, "%s", note ? ": " : "");
    put_text(canvas->out, note ? note : "");
    buffer_print(canvas->out, "</title></circle>\n");
}

static void put_route(const struct canvas *canvas, const struct solution_route *route, int index)
{
    const struct problem *problem = canvas->problem;
    const char *colour = colours[(size_t)index % (sizeof colours / sizeof *colours)];
    buffer_print(canvas->out,
                 "<g fill='%s'><polyline fill='none' stroke='%s' stroke-width='%.1f' points='",
                 colour, colour, canvas->dot / 2);
    for (int at = -1; at <= route->length && drive_place(problem, route, at); at++) {
        struct location point = project(canvas, drive_place(problem, route, at));
        buffer_print(canvas->out, "%.1f,%.1f ", point.x, point.y);
    }
    buffer_print(canvas->out, "'><title>Route %d: ", index + 1);
    put_text(canvas->out, problem->vehicles[route->vehicle].id.text);
    buffer_print(canvas->out, "</title></polyline>\n");
    for (int at = 0; at < route->length; at++)
        put_dot(canvas, drive_place(problem, route, at), canvas->dot, NULL);
    buffer_print(canvas->out, "</g>\n");
}

bool write_svg(const struct problem *problem, const struct solution *solution, struct buffer *out,
               struct faults *faults)
{
    struct canvas canvas = {.problem = problem, .out = out};
    if (!write_needs_locations(problem, "svg", faults))
        return false;
    fit(&canvas);
    buffer_print(
        out,
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %.0f' stroke-linejoin='round'>\n"
        "<rect width='100%%' height='100%%' fill='white'/>\n<text x='%d' y='30' "
        "font-family='sans-serif' font-size='16'>",
        SIDE + 2 * MARGIN, (canvas.high.y - canvas.low.y) * canvas.scale + 2 * MARGIN + HEADING,
        MARGIN);
    put_text(out, problem->name ? problem->name : "Plan");
    buffer_print(out, ": cost %.8g, routes %d, left out %d</text>\n", solution->cost,
                 solution->route_count, solution->unassigned_count);
    for (int r = 0; r < solution->route_count; r++)
        put_route(&canvas, &solution->routes[r], r);
    buffer_print(out, "<g fill='white' stroke='#dc2626' stroke-width='2'>\n");
    for (int i = 0; i < solution->unassigned_count; i++)
        put_dot(&canvas, &problem->stops[solution->unassigned[i].stop].place, canvas.dot + 1,
                solution->unassigned[i].detail);
    buffer_print(out, "</g>\n");
    for (int i = 0; i < problem->depot_count; i++)
        put_dot(&canvas, &problem->depots[i], 8, "depot");
    return buffer_print(out, "</svg>\n") || faults_no_memory(faults);
}
