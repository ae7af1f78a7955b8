#include <stdlib.h>
#include <string.h>

#include "formats/answer.h"
#include "support.h"

TESTS_MAY_SHARE_A_PROCESS

static const char day[] =
    "{'metadata': 1.10, 'depots': [{'id': 'hub', 'location': {'x': 0, 'y': 0}}],"
    "'vehicles': [{'id': 5, 'capacity': 30, 'metadata': ['v']}], 'stops': ["
    "{'id': 'a\\'', 'location': {'x': 0.1, 'y': 0}, 'demand': 0.1},"
    "{'id': 'big', 'location': {'x': 1, 'y': 0}, 'demand': 106, 'metadata': false},"
    "{'id': 9, 'location': {'x': 0.4, 'y': 0}, 'demand': 0.2, 'metadata': 18446744073709551617}],"
    "'parameters': {'seed': 9007199254740991, 'time_limit': 0.1}}";

/* The plan that serves the third stop and then the first. */
static char *solution_as(const struct problem *problem, const char *format)
{
    struct faults faults = {0};
    struct plan *plan = plan_new(1, 2);
    plan_add_route(plan, 0);
    plan_add_visit(plan, 2);
    plan_add_visit(plan, 0);
    struct solution *solution = solution_check(problem, plan, &faults);
    struct buffer out = {0};
    ck_assert(solution_format_named(format)->write(problem, solution, &out, &faults));
    solution_free(solution);
    plan_free(plan);
    return out.data;
}

TEST(a_json_solution_carries_ids_and_metadata_and_reads_back)
{
    struct request request = accepted(day, "", "");
    char *text = solution_as(request.problem, "json");
    char *start = edited("{'cost':0.8,'distance':0.8,'duration':0.8,'metadata':1.10,'routes':[{"
                         "'vehicle':5,'vehicle_index':0,'cost':0.8,'distance':0.8,'duration':0.8,"
                         "'load':0.3,'start':'hub','end':'hub','departure':0,'arrival':0.8,'"
                         "metadata':['v'],'stops':["
                         "{'id':9,'arrival':0.4,'waiting':0,'departure':0.4,'load':0.1,'metadata':"
                         "18446744073709551617},"
                         "{'id':'a\\'','arrival':0.7,'waiting':0,'departure':0.7,'load':0}]}],"
                         "'unassigned':[{'id':'big','reason':'demand_exceeds_capacity','detail':'",
                         "", "");
    assert_contains(text, start);
    assert_contains(text, "\",\"metadata\":false}]}");

    struct faults faults = {0};
    struct plan *plan = plan_from_solution_json(request.problem, text, strlen(text), &faults);
    ck_assert(plan && plan->route_count == 1 && plan->visit_count == 2);
    ck_assert(plan->visits[0] == 2 && plan->visits[1] == 0);
    strstr(text, ":9,")[1] = '8';
    ck_assert_ptr_null(plan_from_solution_json(request.problem, text, strlen(text), &faults));
    ck_assert_str_eq(faults.list[0].pointer, "/routes/0/stops/0/id");
    plan_free(plan);
    free(start);
    free(text);
    request_free(&request);
}

TEST(a_sol_file_counts_customers_from_one_and_lists_those_left_out)
{
    struct request request = accepted(day, "", "");
    char *text = solution_as(request.problem, "vrplib");
    ck_assert_str_eq(text, "Route #1: 3 1\nUnassigned: 2\nCost 0.8\n");
    ck_assert_ptr_null(solution_format_named("xml"));
    free(text);
    request_free(&request);
}

TEST(parameters_and_warnings_are_clean_json)
{
    struct request request = accepted(day, "", "");
    request.problem->geographic = true; /* which puts the depot in the ocean */
    json_t *both = json_pack("[oo]", parameters_to_json(&request.parameters),
                             warnings_to_json(request.problem));
    struct buffer out = {0};
    ck_assert(answer_dump(both, &out));
    assert_contains(out.data, "\"pimc\",\"time_limit\":0.1,\"seed\":9007199254740991}");
    assert_contains(out.data, "hub");
    json_decref(both);
    buffer_free(&out);
    request_free(&request);
}
