/* Li and Lim's files: the fleet's size, capacity and speed, and then a row for each node. */
#include <math.h>

#include "formats/text/number.h"
#include "formats/vrplib/pdptw.h"

/* How many words a row has, if all are numbers; else 0. */
static int count_numbers(struct span row)
{
    int count = 0;
    double number = 0;
    for (struct span word; span_size(word = span_word(&row)) > 0; count++)
        if (number_read(word, &number))
            return 0;
    return count;
}

bool li_lim_recognises(struct span text)
{
    struct vrplib_rows rows = {.rest = text};
    /* The depot's row is longer than a node's number and place, which other formats list. */
    return vrplib_next_row(&rows) && count_numbers(rows.row) == 3 && vrplib_next_row(&rows) &&
           count_numbers(rows.row) > 3;
}

static void read_fleet(const struct vrplib_file *file, struct vrplib_rows rows,
                       struct problem *problem)
{
    struct span count = span_word(&rows.row);
    struct span capacity = span_word(&rows.row);
    double speed = 0;
    vrplib_accept(file, rows.line, "the number of vehicles", count,
                  number_read_int(count, &problem->vehicles->count));
    vrplib_accept(file, rows.line, "the capacity", capacity,
                  number_read_amount(capacity, &problem->vehicles->capacity[0]));
    if (vrplib_read_measure(file, rows.line, "the speed", span_word(&rows.row), &speed) &&
        speed > 0)
        problem->travel.speed = speed;
}

/* The diagonal of the box around all places, and what rounding may add. */
static double longest_leg(const struct problem *problem)
{
    struct location low = problem->depots->location;
    struct location high = low;
    for (int i = 0; i < problem->stop_count; i++) {
        struct location at = problem->stops[i].place.location;
        low = (struct location){true, fmin(low.x, at.x), fmin(low.y, at.y)};
        high = (struct location){true, fmax(high.x, at.x), fmax(high.y, at.y)};
    }
    return hypot(high.x - low.x, high.y - low.y) + 0.5;
}

void read_li_lim(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults)
{
    struct vrplib_file file = {.faults = faults};
    struct vrplib_rows fleet = {.rest = text};
    vrplib_next_row(&fleet);
    struct pdptw_table table = {&file, overrides, fleet, .fleet_line = fleet.line};
    for (struct vrplib_rows rows = fleet; vrplib_next_row(&rows);)
        table.size++;
    struct problem *problem = request->problem = pdptw_read_nodes(&table);
    if (!problem)
        return;
    problem->travel.rounding = overrides->has_rounding ? overrides->rounding : ROUNDING_NONE;
    read_fleet(&file, fleet, problem);
    pdptw_finish(&table, problem, longest_leg(problem));
}
