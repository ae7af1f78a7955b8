/* The fields of a whole day in JSON: read, written back, and refused. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

#define AT(x) "'location':{'x':" #x ",'y':0}"

/* As request_write gives it. */
static const char day[] =
    "{'parameters':{'algorithm':'pimc'},"
    "'depots':[{'id':'hub'," AT(0) "},{'id':'tip'," AT(
        9) "}],"
           "'vehicles':[{'id':'van','count':2,'capacity':9,'type':'big','speed_factor':1.5,"
           "'max_travel_time':900,'cost_per_travel_time':2,'cost_per_service_time':3,"
           "'overtime':{'after':100,'cost':4},"
           "'breaks':[{'id':'lunch','duration':30,'time_windows':[[10,40],[50,null]],'max_load':8,"
           "'always':true},{'id':2,'duration':5}],"
           "'rest':{'after_travel':200,'duration':20},'reloads':{'depots':['tip'],'service':7,'max'"
           ":2}},"
           "{'id':'bike','count':1,'capacity':2,'start':'open','end':'hub','skills':['cold'],"
           "'profile':'a/\\'b'}],"
           "'stops':[{'id':'a'," AT(
               1) ",'demand':1,'time_windows':[[0,50]],'setup':2,"
                  "'service_by_type':{'big':3,'bike':4},'setup_by_type':{'bike':0},'release':5,"
                  "'max_lateness':6,'cost_per_lateness':7},"
                  "{'id':'b'," AT(
                      2) ",'demand':0,'penalty':0,'group':'door'}],"
                         "'shipments':[{'id':7,'amount':2,'pickup':{" AT(
                             3) ",'service':1,'metadata':'p'},"
                                "'delivery':{" AT(
                                    4) ",'setup':2,'time_windows':[[1,99]],'max_lateness':3,"
                                       "'cost_per_lateness':4},'max_ride_time':60,'priority':5,'"
                                       "skills':['cold'],'metadata':[1]}],"
                                       "'relations':[{'type':'in_order','stops':['b',{'id':7,'type'"
                                       ":'delivery'}]}],"
                                       "'objective':{'longest_route':2,'change':0,'insert_only':"
                                       "true},'now':70,"
                                       "'routes':[{'vehicle':'van','vehicle_index':1,'locked':2,'"
                                       "departure':6,'left_at':60,"
                                       "'stops':[{'id':'a','arrival':7,'departure':12.5},{'id':'"
                                       "tip','type':'reload'},'b'],"
                                       "'breaks':[{'id':'lunch','after':1,'start':13,'end':43},"
                                       "{'id':null,'after':2,'start':60,'end':80}]},"
                                       "{'vehicle':'bike','stops':[{'id':7,'type':'pickup'},{'id':"
                                       "7,'type':'delivery'}]}],"
                                       "'profiles':{'a/"
                                       "\\'b':{'type':'euclidean','rounding':'none','speed':0.5}},"
                                       "'travel':{'type':'euclidean','rounding':'none','speed':1}}";

static const char matrices[] = "{'vehicles': [{'id': 1, 'start': 'open', 'profile': 'p'}],"
                               "'shipments': [{'id': 's', 'pickup': {}, 'delivery': {}}],"
                               "'profiles': {'p': {'type': 'matrix', 'durations': [[0, 1], [2, 0]],"
                               "'costs': [[0, 5], [null, 0]]}}}";

TEST(a_whole_day_comes_back_as_it_was_sent)
{
    char *expected = edited(day, "", "");
    char *text = written(accepted(day, "", ""));
    ck_assert_str_eq(text, expected);
    free(text);
    free(expected);
}

TEST(a_shipment_is_two_stops_after_the_plain_ones)
{
    struct request request = accepted(day, "", "");
    const struct stop *pickup = &request.problem->stops[2];
    const struct stop *delivery = &request.problem->stops[3];
    ck_assert(pickup->role == ROLE_PICKUP && pickup->partner == 3 && pickup->place.row == 4);
    ck_assert(delivery->role == ROLE_DELIVERY && delivery->partner == 2);
    ck_assert(pickup->pickup[0] == 2000000 && pickup->demand[0] == 0);
    ck_assert(delivery->demand[0] == 2000000 && delivery->pickup[0] == 0);
    ck_assert(delivery->place.id.is_integer && strcmp(delivery->place.id.text, "7") == 0);
    ck_assert(delivery->skills.count == 1 && delivery->priority == 0 && pickup->priority == 5);
    ck_assert(pickup->limits_ride && pickup->max_ride_time == 60);
    const int visits[] = {0, visit_of_reload(1), 1, 2, 3};
    ck_assert(memcmp(request.problem->routes->visits, visits, sizeof visits) == 0);
    ck_assert_int_eq(request.problem->relations[0].stops[1], 3);
    request_free(&request);
}

static const struct {
    const char *sample, *from, *to, *comes_back;
} good[] = {
    {day, "{'id':2,'duration':5}", "{'duration':5}", "{'id':2,'duration':5}"},
    {day, "'door'", "4", "'group':'4'"},
    {day, "'bike':4}", "'bike':null}", "'service_by_type':{'big':3},"},
    {day, "{'id':7,'type':'delivery'}]}],'obj", "7]}],'obj", "['b',{'id':7,'type':'pickup'}]"},
    {day, ",'b'],'breaks'", ",{'id':'b'}],'breaks'", ",'b'],'breaks'"},
    {day, "'end':'hub',", "", "'start':'open','skills'"},
    {matrices, "", "", "'depots':[],'vehicles':[{'id':1,'count':1,'capacity':0,'start':'open',"},
    {matrices, "", "", "'costs':[[0,5],[null,0]]}}}"},
    {matrices, "'profile'", "'end': 'open', 'reloads': null, 'profile'", "'open','profile':'p'}"},
    {matrices, "{}, 'delivery': {}", "{'index': 1}, 'delivery': {'index': 0}",
     "'pickup':{'index':1},'delivery':{'index':0}"},
    {matrices, "{'p': {", "{'idle': {'type': 'matrix', 'distances': [[0]]}, 'p': {",
     "'pickup':{},"},
};

TEST_LOOP(a_day_reads_back_the_same, COUNT_OF(good))
{
    assert_comes_back(accepted(good[_i].sample, good[_i].from, good[_i].to), good[_i].comes_back);
}

static const struct {
    const char *sample, *from, *to, *pointer, *detail;
} bad[] = {
    {day, "'amount'", "'amout'", "/shipments/0/amout", "did you mean amount"},
    {day, "'amount':2", "'amount':[2,1]", "/shipments/0/amount", "same number"},
    {day, "'service':1,", "'demand':1,", "/shipments/0/pickup/demand", "unknown field"},
    {day, "'max_ride_time':60", "'group':1", "/shipments/0/group", "unknown field"},
    {day, "'max_ride_time':60", "'max_ride_time':-1", "/shipments/0/max_ride_time", "-1"},
    {day, "'setup':2,'time", "'setup':-2,'time", "/shipments/0/delivery/setup", "-2"},
    {day, "'big':3", "'big':'3'", "/stops/0/service_by_type/big", "must be a number"},
    {day, "'big':3", "'bike':3", "/stops/0/service_by_type/bike", "duplicate"},
    {day, "{'bike':0}", "[0]", "/stops/0/setup_by_type", "must be an object"},
    {day, "'release':5", "'release':'08:00'", "/stops/0/release", "like the times before"},
    {day, "'now':70", "'now':'noon'", "/now", "HH:MM"},
    {day, "'after':100,", "", "/vehicles/0/overtime/after", "required"},
    {day, "'id':2,'duration':5", "'id':2", "/vehicles/0/breaks/1/duration", "required"},
    {day, "'always':true", "'always':1", "/vehicles/0/breaks/0/always", "true or false"},
    {day, "[10,40]", "[40,10]", "/vehicles/0/breaks/0/time_windows/0", "ends before"},
    {day, "['tip']", "['open']", "/vehicles/0/reloads/depots/0", "a depot's id"},
    {day, "['tip']", "[]", "/vehicles/0/reloads/depots", "at least one"},
    {day, "'start':'open'", "'start':'yard'", "/vehicles/1/start", "or \"open\""},
    {day, "'type':'big'", "'profile':'car'", "/vehicles/0/profile", "key of profiles"},
    {day, "'speed':0.5", "'speed':'x'", "/profiles/a~1\"b/speed", "must be a number"},
    {day, "'in_order'", "'inorder'", "/relations/0/type", "did you mean in_order"},
    {day, "['b',{", "['z',{", "/relations/0/stops/0", "not in the problem"},
    {day, "['b',{", "[{'id':'hub','type':'reload'},{", "/relations/0/stops/0/type", "pickup or"},
    {day, "'insert_only':true", "'insert':true", "/objective/insert", "unknown field"},
    {day, "'vehicle_index':1", "'vehicle_index':-1", "/routes/0/vehicle_index", "negative"},
    {day, "'vehicle_index':1", "'vehicle_index':2", "/routes/0/vehicle_index", "count"},
    {day, "'left_at':60", "'left_at':71", "/routes/0/left_at", "now"},
    {day, "'tip','type'", "'a','type'", "/routes/0/stops/1/id", "not in the problem"},
    {day, "'arrival':7", "'type':'pickup'", "/routes/0/stops/0/type", "a stop's"},
    {day, "'arrival':7", "'waiting':7", "/routes/0/stops/0/waiting", "unknown field"},
    {day, ",'b'],'br", ",{'id':'b','arrival':65}],'br", "/routes/0/stops/2", "locked"},
    {day, "[{'id':7,'type':'pickup'},", "[7,", "/routes/1/stops/0", "is a shipment"},
    {day, "'lunch','after'", "'tea','after'", "/routes/0/breaks/0/id", "vehicle's breaks"},
    {day, "'after':2", "'after':3", "/routes/0/breaks/1/after", "locked"},
    {day, "'rest':{'after_travel':200,'duration':20},", "", "/routes/0/breaks/1/id", "no rest"},
    {matrices, "'start': 'open', ", "", "/depots", "required"},
    {matrices, ", 'delivery': {}", "", "/shipments/0/delivery", "required"},
    {matrices, "'pickup': {}", "'amount': 1, 'pickup': {}", "/vehicles/0/capacity", "required"},
    {matrices, "'pickup': {}", "'pickup': {'index': 1}", "/shipments/0/delivery/index", "required"},
    {matrices, "'shipments'", "'stops': [{'id': 1}], 'shipments'", "/profiles/p/durations",
     "2 rows"},
    {matrices, "[[0, 5], [null, 0]]", "[[0]]", "/profiles/p/costs", "other matrix"},
    {matrices, "{'p': {", "{'p': {}, 'p': {", "/profiles/p", "duplicate"},
};

TEST_LOOP(one_mistake_in_a_day_gives_one_fault_at_its_field, COUNT_OF(bad))
{
    struct faults faults = refused(bad[_i].sample, bad[_i].from, bad[_i].to);
    ck_assert_int_eq(faults.kind, FAULT_INVALID);
    ck_assert_str_eq(faults.list[0].pointer, bad[_i].pointer);
    assert_contains(faults.list[0].detail, bad[_i].detail);
    ck_assert_msg(faults.count == 1, "also %s: %s", faults.list[1].pointer, faults.list[1].detail);
}

TEST(both_ends_of_a_shipment_count_towards_the_limit_on_stops)
{
    char *text = edited(day, "", "");
    struct request request;
    struct faults faults = {0};
    ck_assert(
        read_bytes(text, strlen(text), &(struct read_options){.max_stops = 4}, &request, &faults));
    request_free(&request);
    ck_assert(
        !read_bytes(text, strlen(text), &(struct read_options){.max_stops = 3}, &request, &faults));
    ck_assert_int_eq(faults.kind, FAULT_TOO_LARGE);
    free(text);
}

static const char dated[] = "{'depots': [{'id': 0, " AT(
    0) "}], 'vehicles': [{'id': 1, 'breaks': [{'duration': 60,"
       "'time_windows': [['2026-03-02T00:10:00+01:00', null]]}]}],"
       "'stops': [{'id': 'a', " AT(1) "}, {'id': 'b', " AT(
           2) ", 'release': '2026-03-02T02:00:00Z'}],"
              "'now': '2026-03-02T01:00:00.25+01:00',"
              "'routes': [{'vehicle': 1, 'locked': 1, 'departure': '2026-03-01T23:00:00+01:00',"
              "'left_at': '2026-03-02T00:30:00+01:00',"
              "'stops': [{'id': 'a', 'arrival': '2026-03-02T00:20:00+01:00'}],"
              "'breaks': [{'id': 1, 'after': 0, 'start': '2026-03-02T00:10:00+01:00',"
              "'end': '2026-03-02T00:11:00+01:00'}]}]}";

TEST(every_date_counts_from_the_midnight_before_the_earliest)
{
    struct request request = accepted(dated, "", "");
    for (int round = 0; round < 2; round++) {
        const struct problem *problem = request.problem;
        const struct plan_route *route = problem->routes->routes;
        const double midnight = 86400;
        ck_assert(route->departure == 23 * 3600 && route->left_at == midnight + 1800);
        ck_assert(problem->now == midnight + 3600.25);
        ck_assert(problem->stops[0].release == 0 && problem->stops[1].release == midnight + 10800);
        ck_assert(problem->vehicles[0].breaks[0].windows[0].earliest == midnight + 600);
        ck_assert(route->pauses[0].start == midnight + 600 &&
                  route->pauses[0].end == midnight + 660);
        ck_assert(problem->routes->past[0].arrival == midnight + 1200);
        ck_assert(isnan(problem->routes->past[0].departure));
        char *text = written(request);
        request = accepted(text, "", "");
        free(text);
    }
    request_free(&request);
}

TEST(a_departure_alone_sets_the_form_of_time)
{
    char *text = written(accepted(matrices, "'shipments'",
                                  "'routes': [{'vehicle': 1, 'departure': '8:00', 'stops': []}],"
                                  "'shipments'"));
    assert_contains(text, "\"departure\":\"08:00:00\"");
    free(text);
}
