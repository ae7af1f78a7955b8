/* Sets of skills. Testing one takes no longer for a request that names a thousand. */
#ifndef QVRP_MODEL_SKILLS_H
#define QVRP_MODEL_SKILLS_H

#include <stdbool.h>
#include <stdint.h>

/* Starts zeroed. A skill is an index into problem->skills. */
struct skills {
    int count;
    int words;
    int *list;      /* in the order given */
    uint64_t *bits; /* the same, as `words` words */
};

/* These two return false without memory. */
bool skills_add(struct skills *skills, int skill);
bool skills_add_all(struct skills *skills, const struct skills *more);

void skills_free(struct skills *skills);

static inline uint64_t skills_word(const struct skills *skills, int word)
{
    return word < skills->words ? skills->bits[word] : 0;
}

/* The lowest of those needed that is not among `skills`, or -1. */
static inline int skills_lack(const struct skills *skills, const struct skills *needed)
{
    for (int word = 0; word < needed->words; word++) {
        uint64_t lacking = needed->bits[word] & ~skills_word(skills, word);
        if (lacking)
            return 64 * word + __builtin_ctzll(lacking);
    }
    return -1;
}

#endif
