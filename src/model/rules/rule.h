/* What a rule works with. A rule's file has up to three parts: it validates its fields, it checks
 * a route that has been driven, and it says whether and why it keeps a vehicle from a stop. */
#ifndef QVRP_MODEL_RULES_RULE_H
#define QVRP_MODEL_RULES_RULE_H

#include "model/drive.h"

/* The most for a cost of each unit of distance or time. */
#define RATE_MAX 1e6

struct validation {
    const struct problem *problem;
    struct faults *faults;
    bool valid;
};

/* An entry of one of the problem's lists, or with an index of -1 the list itself. */
struct entry {
    const char *list;
    int index;
    const char *part; /* of the entry, such as "/pickup"; or NULL */
};

/* A stop or a shipment's end, from its index in its own list. */
struct entry entry_of_stop(const struct stop *stop, int index);

static inline struct entry entry_of(const char *list, int index)
{
    return (struct entry){list, index, NULL};
}

struct pointer {
    char text[sizeof((struct fault *)0)->pointer];
};

struct pointer entry_pointer(struct entry entry, const char *field);

/* `before`, and then a key that the user chose. A long one is cut between characters. */
struct pointer pointer_with_key(const char *before, const char *key);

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

/* Where a stop is first served. */
struct serving {
    int route; /* of the solution, or NO_ROUTE */
    int position;
};

/* Of a stop that has a `group`. Only the first member's counts, but for `leader`. */
struct group {
    int leader;
    int served; /* the member that is served, or NO_STOP */
    bool optional;
    double penalty;
};

/* A trial of one route has only `problem` and `driver`, and lists no violation without `solution`.
 */
struct check {
    const struct problem *problem;
    struct driver *driver; /* which has just driven the route */
    struct solution *solution;
    int route;                /* the one that is being checked, or -1 for the plan as a whole */
    bool repeats_vehicle;     /* an earlier route has the same one */
    bool ignores_given;       /* no lock or insert_only applies */
    struct serving *servings; /* by stop */
    struct group *groups;     /* by stop; NULL if there are none */
    int violation_room;
    bool violated;
    bool out_of_memory;
};

/* To begin a sentence, before its id: "Stop", "The pickup of" or "The delivery of". */
const char *stop_in_words(const struct stop *stop);

/* `stop` may be a reload, which counts as NO_STOP. */
void rule_violate(struct check *check, enum violation_kind kind, int stop, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* What a trip waits for before it sets out. */
enum hold {
    HOLD_SHIFT,
    HOLD_NOW,
    HOLD_RELEASE,
};

/* A vehicle's trip from its start to one stop, or both ends of a shipment, and on to its end. */
struct trip {
    const struct problem *problem;
    const struct vehicle *vehicle;
    const struct stop *stop;
    const struct stop *last; /* the same, or the shipment's delivery */
    bool is_best_case;       /* the vehicle stands for many, and has no type */
    bool no_way_there;
    bool no_way_back;
    bool no_direct_road;
    bool by_detour; /* the figures are the least that a way through other stops can give */
    enum hold hold;
    double arrival; /* at the stop, when it leaves as soon as it may */
    double last_arrival;
    double ride; /* the driving between the two; INFINITY if there is no way */
    double waiting;
    double finish;
    double distance;
    double travel_time;
    double duration; /* without the waiting */
};

/* For a sentence: "Serving it alone", or "Serving it by the best detours". */
const char *trip_in_words(const struct trip *trip);

/* Gives a stop its reason and its sentence. False without memory. */
bool rule_explain(struct unassigned *entry, enum reason reason, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Adds a sentence to that. */
bool rule_explain_more(struct unassigned *entry, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds one that tells of a hold other than the shift, if there is one. */
bool rule_explain_hold(const struct trip *trip, struct unassigned *entry);

/* As rule_explain, for a trip that takes more than the vehicle's `field` allows. */
bool rule_explain_limit(const struct trip *trip, struct unassigned *entry, const char *field,
                        double taken, double limit);

#endif
