/* What an earlier answer brings to a request, with and without `now`. */
#include <stdlib.h>
#include <string.h>

#include "support.h"

#define AT(x) "'location': {'x': " #x ", 'y': 0}"

static const char day[] = "{'depots': [{'id': 'hub', " AT(
    0) "}], 'vehicles': [{'id': 'van', 'count': 3, 'reloads': {},"
       "'breaks': [{'id': 'tea', 'duration': 300}]}],"
       "'stops': [{'id': 'a', " AT(1) "}, {'id': 'b', " AT(2) "}, {'id': 'c', " AT(
           3) "}],"
              "'shipments': [{'id': 's', 'pickup': {" AT(4) "}, 'delivery': {" AT(
                  5) "}}], 'now': 'NOW'}";

static const char answer[] =
    "{'routes': [{'vehicle': 'van', 'vehicle_index': 2, 'departure': '08:00:00', 'stops': ["
    "{'id': 'a', 'arrival': '08:10:00', 'waiting': 300.4, 'departure': '08:20:00'},"
    "{'id': 'hub', 'type': 'reload', 'arrival': '08:40:00', 'waiting': 0, 'departure': '08:45:00'},"
    "{'id': 'b', 'arrival': '09:00:00', 'waiting': 0, 'departure': '09:10:00'}],"
    "'breaks': [{'id': 'tea', 'after': 1, 'start': '08:25:00', 'end': '08:30:00'}]},"
    "{'vehicle': 'van', 'vehicle_index': 0, 'departure': '10:00:00', 'stops': ["
    "{'id': 's', 'type': 'pickup', 'arrival': '10:10:00', 'departure': '10:10:00'},"
    "{'id': 's', 'type': 'delivery', 'arrival': '10:20:00', 'departure': '10:20:00'}]}]}";

#define A "{'id':'a','arrival':'08:10:00','departure':'08:20:00'}"
#define RELOAD "{'id':'hub','type':'reload'}"
#define TEA "[{'id':'tea','after':1,'start':'08:25:00','end':'08:30:00'}]"

static bool take(struct request *request, const char *text, const char *from, const char *to,
                 struct faults *faults)
{
    char *body = edited(text, from, to);
    bool taken = request_take_plan(request, body, strlen(body), false, faults);
    free(body);
    return taken;
}

static const struct {
    const char *now, *from, *to, *brought;
} cases[] = {
    {"null", "", "", "[{'vehicle':'van','vehicle_index':2,'stops':['a'," RELOAD ",'b']},"},
    {"null", "'vehicle_index': 2", "'vehicle_index': 3", "[{'vehicle':'van','stops':['a',"},
    {"null", "'vehicle_index': 0", "'vehicle_index': 2", "{'vehicle':'van','stops':[{'id':'s',"},
    {"'07:59:59'", "", "", "'vehicle_index':2,'stops':['a'," RELOAD ",'b']},"},
    {"'08:14:59'", "", "", "2,'departure':'08:00:00','stops':['a'," RELOAD ",'b'],'breaks':[]}"},
    {"'08:15'", "", "", "'locked':1,'departure':'08:00:00','stops':[" A "," RELOAD},
    {"'08:24:59'", "", "", "'b'],'breaks':[]}"},
    {"'08:25'", "", "", A "," RELOAD ",'b'],'breaks':" TEA},
    {"'08:40'", "", "", "'type':'reload','arrival':'08:40:00','departure':'08:45:00'},'b']"},
    {"'09:30'", "", "", "'vehicle_index':0,'stops':[{'id':'s','type':'pickup'},"},
    {"'10:15'", "", "",
     "'pickup','arrival':'10:10:00','departure':'10:10:00'},"
     "{'id':'s','type':'delivery'}]"},
    {"'08:05'", "'departure'", "'locked': 1, 'departure'", "'locked':1,'departure':'08:00:00'"},
    {"'08:30'", "'id': 'tea'", "'id': 'gone'", "'b'],'breaks':[]}"},
    {"'09:30'", "'id': 'a'", "'id': 'gone'",
     "'locked':1,'departure':'08:00:00','stops':[{'id':'b','arrival':'09:00:00',"
     "'departure':'09:10:00'}],'breaks':[{'id':'tea','after':0,"},
    {"'09:30'", "{'id': 'b',",
     "{'id': 'gone', 'arrival': '08:50', 'departure': '08:55'},"
     "{'id': 'hub', 'type': 'reload',",
     A ",{'id':'hub','type':'reload','arrival':'09:00:00',"
       "'departure':'09:10:00'}],'breaks':" TEA},
};

TEST_LOOP(an_answer_brings_what_had_begun_by_now, COUNT_OF(cases))
{
    struct request request = accepted(day, "'NOW'", cases[_i].now);
    struct faults faults = {0};
    ck_assert_msg(take(&request, answer, cases[_i].from, cases[_i].to, &faults), "%s",
                  faults.list[0].detail);
    assert_comes_back(request, cases[_i].brought);
}

static const struct {
    const char *text, *from, *to, *detail;
} bad[] = {
    {answer, "'08:00:00'", "28800", "like the request's now"},
    {answer, "'arrival': '08:10:00',", "", "arrival is required"},
    {answer, "'after': 1", "'after': -1", "negative"},
    {"Route #1: 1 2", "", "", "JSON"},
};

TEST_LOOP(with_now_an_answer_must_tell_its_times, COUNT_OF(bad))
{
    struct request request = accepted(day, "NOW", "09:00");
    struct faults faults = {0};
    ck_assert(!take(&request, bad[_i].text, bad[_i].from, bad[_i].to, &faults));
    assert_contains(faults.list[0].detail, bad[_i].detail);
    request_free(&request);
}

TEST(a_vehicle_may_have_left_the_day_before_in_another_offset)
{
    static const char night[] =
        "{'routes': [{'vehicle': 'van', 'departure': '2026-03-01T21:00:00Z', 'stops': [{'id': 'a',"
        "'arrival': '2026-03-01T22:30:00Z', 'departure': '2026-03-01T23:30:00Z'}]}]}";
    struct request request = accepted(day, "NOW", "2026-03-02T01:00:00+01:00");
    struct faults faults = {0};
    ck_assert(take(&request, night, "", "", &faults));
    ck_assert(request.problem->now == 25 * 3600);
    ck_assert(request.problem->routes->routes[0].departure == 22 * 3600);
    char *stored = written(request);
    assert_contains(stored, "\"arrival\":\"2026-03-01T23:30:00+01:00\"");
    assert_contains(stored, "\"now\":\"2026-03-02T01:00:00+01:00\"");
    char *again = written(accepted(stored, "", ""));
    ck_assert_str_eq(stored, again);
    free(stored);
    free(again);
}
