/* The paper's seven neighbourhood operators, on a tour. A change is drawn and costed from the few
 * edges that it cuts; only an accepted one is carried out. */
#ifndef QVRP_SOLVER_PAPER_OPERATORS_H
#define QVRP_SOLVER_PAPER_OPERATORS_H

#include "solver/moves/strings.h"
#include "solver/paper/tour.h"

#define MAX_CHANGED_EDGES 4
_Static_assert(LONGEST_SCRAMBLED < MAX_CHANGED_EDGES,
               "a scramble changes an edge more than it has stops");

struct edge {
    int from;
    int to;
};

struct edges {
    int count;
    struct edge list[MAX_CHANGED_EDGES];
};

/* The `count` stops after a gap. */
struct string {
    int gap;
    int count;
};

struct change {
    enum operator_kind kind;
    double potential; /* ΔH_pot */
    struct string a;  /* reversed, scrambled, or traded for b */
    struct string b;
    int order[LONGEST_SCRAMBLED]; /* of a scrambled string's nodes */
};

/* Draws at random until the change keeps every load within the capacity. False if many draws find
 * none, as when there is only one route to trade with. */
bool change_draw(struct change *change, enum operator_kind kind, const struct tour *tour,
                 const struct instance *instance, struct random *random);

/* An edge may be in both lists, and one from a node to itself stands for none. */
void change_list_edges(const struct change *change, const struct tour *tour, struct edges *removed,
                       struct edges *added);

/* `scratch` has room for the nodes of a whole tour. */
void change_apply(const struct change *change, struct tour *tour, const struct instance *instance,
                  int *scratch);

#endif
