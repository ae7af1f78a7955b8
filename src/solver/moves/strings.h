/* What the paper's operators move. Five of the seven are one thing: two routes trade a string of
 * stops each. They differ only in how long the strings may be, which every algorithm takes from
 * here. The paper leaves the lengths open; short ones waste the fewest proposals. */
#ifndef QVRP_SOLVER_MOVES_STRINGS_H
#define QVRP_SOLVER_MOVES_STRINGS_H

#include "model/parameters.h"

#define WHOLE_TAIL 32767
#define LONGEST_CROSSED 5
#define LONGEST_INSERTED 5
#define LONGEST_SCRAMBLED 3

/* A length is drawn from `shortest` to `longest`, and cut short where the route ends. */
struct string_lengths {
    int shortest;
    int longest;
};

static const struct string_lengths traded_strings[OPERATOR_COUNT][2] = {
    [OPERATOR_INSERT] = {{1, 1}, {0, 0}},
    [OPERATOR_SWAP] = {{1, 1}, {1, 1}},
    [OPERATOR_CROSS] = {{1, LONGEST_CROSSED}, {1, LONGEST_CROSSED}},
    [OPERATOR_STRING_INSERT] = {{2, LONGEST_INSERTED}, {0, 0}},
    [OPERATOR_TWO_OPT_STAR] = {{WHOLE_TAIL, WHOLE_TAIL}, {WHOLE_TAIL, WHOLE_TAIL}},
};

/* `chance` is from 0 to 255; `ahead` is the number of stops left on the route. */
static inline int string_length(struct string_lengths lengths, int chance, int ahead)
{
    int length = lengths.shortest + (chance * (lengths.longest - lengths.shortest + 1) >> 8);
    return lengths.longest == 0 ? 0 : length < ahead ? length : ahead;
}

#endif
