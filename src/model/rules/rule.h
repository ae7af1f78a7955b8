/* What a rule works with. A rule's file has up to three parts: it validates its fields, it checks
 * a route that has been driven, and it says whether and why it keeps a vehicle from a stop. */
#ifndef QVRP_MODEL_RULES_RULE_H
#define QVRP_MODEL_RULES_RULE_H

#include "model/leg.h"
#include "model/solution.h"

struct validation {
    const struct problem *problem;
    struct faults *faults;
    bool valid;
};

/* An entry of one of the problem's lists, or with an index of -1 the list itself. */
struct entry {
    const char *list;
    int index;
};

/* Each adds a fault that points at `field`, such as "/shift", of the entry; the last two only if
 * the value is wrong. NaN is outside every range. */
void rule_refuse(struct validation *validation, struct entry entry, const char *field,
                 const char *format, ...) __attribute__((format(printf, 4, 5)));
void rule_require_range(struct validation *validation, struct entry entry, const char *field,
                        double value, double min, double max);
void rule_require_window(struct validation *validation, struct entry entry, const char *field,
                         struct window window);

/* For a violation that is about a whole route. */
#define NO_STOP (-1)

/* A trial of one route has only `problem`, and gives only `violated`. */
struct check {
    const struct problem *problem;
    struct solution *solution;
    int route;       /* the one that is being checked, or -1 for the plan as a whole */
    bool *served;    /* by stop */
    int *route_from; /* by stop: the plan's route that begins with it, or else any */
    int violation_room;
    bool violated;
    bool out_of_memory;
};

void rule_violate(struct check *check, enum violation_kind kind, int stop, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* A vehicle's trip to one stop and on to its end. */
struct trip {
    const struct problem *problem;
    const struct vehicle *vehicle;
    const struct stop *stop;
    bool no_way_there;
    bool no_way_back;
    bool no_direct_road;
    bool by_detour; /* the figures are the least that a way through other stops can give */
    double arrival; /* at the stop, when it leaves as its shift begins */
    double waiting;
    double finish;
    double distance;
    double duration; /* when it leaves so late that it does not wait */
};

/* For a sentence: "Serving it alone", or "Serving it by the best detours". */
const char *trip_in_words(const struct trip *trip);

/* Gives a stop its reason and its sentence. False without memory. */
bool rule_explain(struct unassigned *entry, enum reason reason, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The same, for a trip that takes more than the vehicle's `field` allows. */
bool rule_explain_limit(const struct trip *trip, struct unassigned *entry, const char *field,
                        double taken, double limit);

#endif
