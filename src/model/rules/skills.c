/* A vehicle has every skill that its stops need. */
#include "model/rules/rules.h"

void skills_check(struct check *check, const struct solution_route *route,
                  const struct solution_visit *visit)
{
    const struct problem *problem = check->problem;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    const struct stop *stop = &problem->stops[visit->stop];
    int skill = skills_lack(&vehicle->skills, &stop->skills);
    if (skill >= 0)
        rule_violate(check, VIOLATION_SKILLS, visit->stop,
                     "%s \"%s\" needs the skill \"%s\", which \"%s\" lacks.", stop_in_words(stop),
                     stop->place.id.text, problem->skills[skill], vehicle->id.text);
}

bool skills_blocks(const struct trip *trip)
{
    return skills_lack(&trip->vehicle->skills, &trip->stop->skills) >= 0;
}

bool skills_explain(const struct trip *trip, struct unassigned *entry)
{
    int skill = skills_lack(&trip->vehicle->skills, &trip->stop->skills);
    return rule_explain(entry, REASON_SKILLS,
                        "No vehicle has all of its skills; \"%s\" lacks \"%s\". Give a vehicle "
                        "what is missing, or add one.",
                        trip->vehicle->id.text, trip->problem->skills[skill]);
}
