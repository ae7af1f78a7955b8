#include "solver/rules/relations.h"

void relations_locate(struct draft *draft)
{
    for (int i = 0; i < draft->route_count; i++)
        for (int at = 1; at <= draft->routes[i].length; at++)
            draft->placements[draft->routes[i].visits[at].node] = (struct placement){i, at};
}

/* Of one of the problem's stops, with the draft's changes. */
static struct placement placement_of(const struct draft *draft, int index)
{
    int stop = draft->instance->node_of[index];
    if (stop == NONE)
        return (struct placement){NONE, 0};
    struct placement own = draft->placements[stop];
    if (own.slot < draft->route_count && own.position >= 1 &&
        own.position <= draft->routes[own.slot].length &&
        draft->routes[own.slot].visits[own.position].node == stop)
        return (struct placement){draft->slots[own.slot], own.position};
    struct placement old = draft->replica->placements[stop];
    if (old.slot != NONE && draft->replica->routes[old.slot].draft_index != NONE)
        old.slot = NONE;
    return old;
}

bool relations_allow(const struct draft *draft, int stop, int slot, struct range *range)
{
    const struct instance *instance = draft->instance;
    for (int i = 0; i < instance->details[stop].relation_count; i++) {
        const struct relation *relation = instance_relation(instance, stop, i);
        bool comes_later = false;
        for (int member = 0; member < relation->count; member++) {
            comes_later |= relation->stops[member] == instance->nodes[stop].stop;
            struct placement other = placement_of(draft, relation->stops[member]);
            if (other.slot == NONE)
                continue;
            if ((other.slot == slot) == (relation->type == RELATION_DIFFERENT_ROUTES))
                return false;
            if (relation->type != RELATION_IN_ORDER)
                continue;
            if (comes_later && other.position < range->last)
                range->last = other.position;
            if (!comes_later && other.position >= range->first)
                range->first = other.position + 1;
        }
    }
    return range->first <= range->last;
}

int relations_slot_for(const struct draft *draft, int stop)
{
    for (int i = 0; i < draft->instance->details[stop].relation_count; i++) {
        const struct relation *relation = instance_relation(draft->instance, stop, i);
        for (int member = 0;
             relation->type != RELATION_DIFFERENT_ROUTES && member < relation->count; member++) {
            int slot = placement_of(draft, relation->stops[member]).slot;
            if (slot != NONE)
                return slot;
        }
    }
    return NONE;
}

static bool are_apart(struct draft *draft, const struct relation *relation)
{
    bool apart = true;
    for (int mark = 1; mark >= 0; mark--)
        for (int member = 0; member < relation->count; member++) {
            int slot = placement_of(draft, relation->stops[member]).slot;
            if (slot == NONE)
                continue;
            apart &= mark == 0 || draft->slot_marks[slot] == 0;
            draft->slot_marks[slot] = mark;
        }
    return apart;
}

static bool are_together(const struct draft *draft, const struct relation *relation)
{
    struct placement last = {NONE, 0};
    for (int member = 0; member < relation->count; member++) {
        struct placement next = placement_of(draft, relation->stops[member]);
        if (next.slot == NONE)
            continue;
        if (last.slot != NONE && (next.slot != last.slot || (relation->type == RELATION_IN_ORDER &&
                                                             next.position < last.position)))
            return false;
        last = next;
    }
    return true;
}

bool relations_hold(struct draft *draft)
{
    const struct instance *instance = draft->instance;
    const struct relation *checked = NULL;
    relations_locate(draft);
    for (const struct route *route = draft->routes; route < draft->routes + draft->route_count;
         route++)
        for (int at = 1; at <= route->length; at++) {
            int stop = route->visits[at].node;
            for (int i = 0; i < instance->details[stop].relation_count; i++) {
                const struct relation *relation = instance_relation(instance, stop, i);
                if (relation != checked &&
                    !(relation->type == RELATION_DIFFERENT_ROUTES ? are_apart(draft, relation)
                                                                  : are_together(draft, relation)))
                    return false;
                checked = relation;
            }
        }
    return true;
}
