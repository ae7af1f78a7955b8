#include "model/skills.h"

#include <stdlib.h>

bool skills_add(struct skills *skills, int skill)
{
    int word = skill / 64;
    uint64_t bit = (uint64_t)1 << skill % 64;
    if (skills_word(skills, word) & bit)
        return true;
    if (word >= skills->words) {
        uint64_t *bits = realloc(skills->bits, ((size_t)word + 1) * sizeof *bits);
        if (!bits)
            return false;
        for (skills->bits = bits; skills->words <= word;)
            bits[skills->words++] = 0;
    }
    int *list = realloc(skills->list, ((size_t)skills->count + 1) * sizeof *list);
    if (!list)
        return false;
    skills->list = list;
    skills->list[skills->count++] = skill;
    skills->bits[word] |= bit;
    return true;
}

bool skills_add_all(struct skills *skills, const struct skills *more)
{
    for (int skill; (skill = skills_lack(skills, more)) >= 0;)
        if (!skills_add(skills, skill))
            return false;
    return true;
}

void skills_free(struct skills *skills)
{
    free(skills->list);
    free(skills->bits);
    *skills = (struct skills){0};
}
