#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "formats/json/syntax.h"
#include "support.h"

static const char city[] =
    "{'name': 'north',\n"
    "'depots': [{'id': 'hub', 'location': {'lat': 53.47, 'lon': -2.239}}],\n"
    "'vehicles': [{'id': 'van', 'count': 3, 'capacity': 100}],\n"
    "'stops': [\n"
    "{'id': 'a', 'location': {'lat': 53.484, 'lon': -2.245}, 'demand': 30},\n"
    "{'id': 7, 'location': {'lat': 53.452, 'lon': -2.3}, 'demand': 12.5}],\n"
    "'parameters': {'time_limit': 5, 'seed': 1}}";

static const char roads[] = "{'depots': [{'id': 0}], 'vehicles': [{'id': 1}],\n"
                            "'stops': [{'id': 'a'}], 'travel': {'distances': [[0, 1.5],\n"
                            "[null, 9]], 'type': 'matrix'}}";

TEST(json_is_read_with_its_defaults)
{
    struct request request = accepted(city, "", "");
    const struct problem *problem = request.problem;
    ck_assert_str_eq(problem->name, "north");
    ck_assert(problem->travel.type == TRAVEL_HAVERSINE && problem->travel.speed == 40);
    ck_assert(problem->depots[0].location.x == -2.239 && problem->depots[0].location.y == 53.47);
    ck_assert_int_eq(problem->vehicles[0].count, 3);
    ck_assert_int_eq(problem->stops[1].demand[0], 12500000);
    ck_assert(problem->stops[1].place.id.is_integer && !problem->stops[0].place.id.is_integer);
    ck_assert(request.parameters.value[PARAMETER_TIME_LIMIT] == 5);
    request_free(&request);
}

TEST(a_matrix_is_read_by_rows)
{
    struct request request = accepted(roads, "", "");
    const struct travel *travel = &request.problem->travel;
    ck_assert(travel->size == 2 && travel->distances[1] == 1.5 && isinf(travel->distances[2]));
    ck_assert_ptr_null(travel->durations);
    request_free(&request);
}

static const struct {
    const char *sample, *from, *to, *comes_back;
} good[] = {
    {city, "'count': 3", "'count': 3.0", "'count':3,"},
    {city, "'count': 3", "'count': null", "'count':1,"},
    {city, "'count': 3", "'c\\u006funt': 'unlimited'", "'count':'unlimited'"},
    {city, "'capacity': 100", "'capacity': 0", "'capacity':0}"},
    {city, "100", "999999999999.999999", "'capacity':999999999999.999999}"},
    {city, "12.5", "0.30000000000000004", "'demand':0.3}"},
    {city, "53.452", "53.452000000000012", "'lat':53.45200000000001,"},
    {city, "-2.3}", "-0.30000000000000004}", "'lon':-0.30000000000000004}"},
    {city, "'id': 7", "'id': 7.0", "'id':7,"},
    {city, "'id': 7", "'id': '007'", "'id':'007',"},
    {city, "'id': 7", "'id': -123456789012345678901234", "'id':-123456789012345678901234,"},
    {city, "'a'", "'\\u00e9\\ud83d\\ude9a\\n\\'\\\\'", "'id':'é🚚\\n\\'\\\\'"},
    {city, "'seed': 1", "'seed': 9007199254740991", "'seed':9007199254740991"},
    {city, "'seed': 1", "'operators': ['ruin-recreate']", "'operators':['ruin-recreate']"},
    {city, "'name': 'north'", "'metadata': {'n': [1.10, 12345678901234567890123,\n1e999, ' ]']}",
     "'metadata':{'n':[1.10,12345678901234567890123,1e999,' ]']}"},
    {city, "'name': 'north'", "'travel': {'speed_kmh': 25, 'speed': null}", "'speed_kmh':25,"},
    {roads, "", "", "'distances':[[0,1.5],[null,9]]"},
    {roads, "1.5", "2147483647", "[0,2147483647]"},
    {roads, "1.5", "1e12", "[0,1000000000000]"},
    {roads, "'distances'", "'durations'", "'durations':[[0,"},
    {roads, "0}], 'vehicles': [{'id': 1}],\n'stops': [{'id': 'a'}]",
     "0, 'index': 1}], 'vehicles': [{'id': 1}], 'stops': []", "'index':1}"},
};

TEST_LOOP(json_comes_back_as_sent_and_reads_again, COUNT_OF(good))
{
    assert_comes_back(accepted(good[_i].sample, good[_i].from, good[_i].to), good[_i].comes_back);
}

static const struct {
    const char *sample, *from, *to, *pointer, *detail;
} bad[] = {
    {city, "capacity", "capcity", "/vehicles/0/capcity", "did you mean capacity"},
    {city, "'name'", "'a/b~'", "/a~1b~0", "expected one of: name, depots"},
    {city, "'demand': 30", "'colour': 30", "/stops/0/colour", "unknown field"},
    {city, "'count': 3", "'count': 3, 'count': 4", "/vehicles/0/count", "duplicate"},
    {city, "'count': 3", "'count': 2.5", "/vehicles/0/count", "whole number"},
    {city, "'count': 3", "'count': 'many'", "/vehicles/0/count", "unlimited"},
    {city, ", 'capacity': 100", "", "/vehicles/0/capacity", "required"},
    {city, "{'id': 'van', 'count': 3, 'capacity': 100}", "", "/vehicles", "vehicle"},
    {city, "30", "-30", "/stops/0/demand", "-30"},
    {city, "30", "'30'", "/stops/0/demand", "must be a number"},
    {city, "30", "0.1234567", "/stops/0/demand", "six decimal places"},
    {city, "'id': 7", "'id': 'a'", "/stops/1/id", "already"},
    {city, "'id': 7", "'id': true", "/stops/1/id", "string or an integer"},
    {city, "'id': 7,", "", "/stops/1/id", "required"},
    {city, "53.484", "139.7", "/stops/0/location/lat", "swapped"},
    {city, "'lat': 53.452, 'lon'", "'x': 1, 'y'", "/stops/1/location", "keep to one"},
    {city, "'lat': 53.452", "'y': 53.452", "/stops/1/location", "either"},
    {city, "'demand': 30", "'index': 1", "/stops/0/index", "matrix"},
    {city, "'demand': 30", "'ind\\u0065x': 1", "/stops/0/index", "matrix"},
    {city, "'name': 'north'", "'travel': {'speed': 3}", "/travel/speed", "euclidean"},
    {city, "'name': 'north'", "'travel': {'type': 'roads'}", "/travel/type", "haversine"},
    {city, "'seed': 1", "'seed': 1.5", "/parameters/seed", "whole"},
    {city, "'seed': 1", "'operators': []", "/parameters/operators", "at least one"},
    {roads, "[[0, 1.5],\n[null, 9]]", "[]", "/travel/distances", "empty"},
    {roads, "[null, 9]", "[3]", "/travel/distances/1", "square"},
    {roads, "[null, 9]", "[3, 4, 5]", "/travel/distances/1", "square"},
    {roads, "1.5", "-1", "/travel/distances/0/1", "-1"},
    {roads, "1.5", "1e14", "/travel/distances/0/1", "must be"},
    {roads, "1.5", "1e999", "/travel/distances/0/1", "too large"},
    {roads, "1.5", "[1]", "/travel/distances/0/1", "must be a number"},
    {roads, "'type'", "'durations': [[0]], 'type'", "/travel/durations", "other matrix"},
    {roads, "{'id': 'a'}", "", "/travel/distances", "2 rows"},
    {roads, "{'id': 'a'}", "{'id': 'a', 'index': 1}", "/depots/0/index", "required"},
    {"[1]", "", "", "", "must be an object"},
};

TEST_LOOP(one_mistake_gives_one_fault_at_its_field, COUNT_OF(bad))
{
    struct faults faults = refused(bad[_i].sample, bad[_i].from, bad[_i].to);
    ck_assert_int_eq(faults.kind, FAULT_INVALID);
    ck_assert_str_eq(faults.list[0].pointer, bad[_i].pointer);
    assert_contains(faults.list[0].detail, bad[_i].detail);
    ck_assert_msg(faults.count == 1, "also: %s", faults.list[1].detail);
}

TEST(faults_of_type_and_of_meaning_come_together)
{
    struct faults faults = refused(city, "30},\n{'id': 7", "'x'}, {'colour': 1, 'id': 'a'");
    ck_assert_int_eq(faults.count, 3);
    ck_assert_str_eq(faults.list[0].pointer, "/stops/0/demand");
    ck_assert_str_eq(faults.list[1].pointer, "/stops/1/colour");
    ck_assert_str_eq(faults.list[2].pointer, "/stops/1/id");
}

static const struct {
    const char *sample, *from, *to;
    int line;
} unreadable[] = {
    {city, "12.5", "12,5", 6}, {city, "'a'", "'a\\u0000'", 5},   {city, "'a'", "'\\ud83d'", 5},
    {city, "100", "NaN", 3},   {city, "1}}", "1}} x", 7},        {city, "1}}", "1}", 7},
    {roads, "9]", "9,]", 3},   {roads, "'matrix'", "matrix", 3},
};

TEST_LOOP(a_syntax_error_gives_its_line, COUNT_OF(unreadable))
{
    struct faults faults = refused(unreadable[_i].sample, unreadable[_i].from, unreadable[_i].to);
    ck_assert_int_eq(faults.kind, FAULT_UNREADABLE);
    ck_assert_int_eq(faults.list[0].line, unreadable[_i].line);
}

static struct faults refused_with_many(const char *from, const char *before, const char *item)
{
    struct buffer many = {0};
    buffer_print(&many, "%s", before);
    for (int i = 0; i < 300000; i++)
        buffer_append(&many, item, strlen(item));
    struct faults faults = refused(roads, from, many.data);
    buffer_free(&many);
    return faults;
}

TEST(a_small_body_cannot_ask_for_much_memory)
{
    ck_assert_int_eq(refused_with_many("[null, 9]", "[]", ",[]").kind, FAULT_INVALID);
    ck_assert_int_eq(refused_with_many("{'id': 'a'}", "{}", ",{}").count, 1);
    ck_assert_int_eq(refused_with_many("{'id': 1}", "{}", ",{}").count, 1);
    assert_contains(refused_with_many("1.5", "", "[").list[0].detail, "nested");
}

TEST(the_scanner_and_jansson_agree_on_damaged_text)
{
    static const char alphabet[] = "{}[]\",:\\u0-.+ \n\t1tn";
    struct random random = random_from_seed(1, 0);
    for (int round = 0; round < 3000; round++) {
        char *text = edited(round % 2 ? city : roads, "", "");
        size_t size = strlen(text);
        for (int i = 0; i <= round % 3; i++)
            text[random_below(&random, (int)size)] =
                alphabet[random_below(&random, sizeof alphabet - 1)];
        struct faults faults = {0};
        json_t *tree = json_loads(text, JSON_DECODE_ANY, NULL);
        ck_assert_msg(scan_check(span_of(text), &faults) == (tree != NULL), "%s", text);
        json_decref(tree);
        struct request request;
        if (read_bytes(text, size, NULL, &request, &faults))
            request_free(&request);
        else
            ck_assert_int_gt(faults.count, 0);
        free(text);
    }
}

TEST(json_cut_anywhere_is_unreadable)
{
    char *text = edited(city, "north", "\\ud83d\\ude9a");
    for (size_t size = 0; size < strlen(text); size++) {
        struct request request;
        struct faults faults = {0};
        ck_assert(!read_bytes(text, size, NULL, &request, &faults));
        ck_assert_int_eq(faults.kind, FAULT_UNREADABLE);
    }
    free(text);
}

TEST(settings_override_parameters_but_not_a_json_problem)
{
    char *text = edited(city, "", "");
    const struct setting settings[] = {{"seed", "9"}, {"capacity", "5"}};
    struct read_options options = {settings, 1, 0, false};
    struct request request;
    struct faults faults = {0};
    ck_assert(read_bytes(text, strlen(text), &options, &request, &faults));
    assert_same_request(request, accepted(city, "'seed': 1", "'seed': 9"));
    options.setting_count = 2;
    ck_assert(!read_bytes(text, strlen(text), &options, &request, &faults));
    assert_contains(faults.list[0].detail, "/vehicles/0/capacity");
    ck_assert(
        !read_bytes(text, strlen(text), &(struct read_options){.max_stops = 1}, &request, &faults));
    ck_assert_int_eq(faults.kind, FAULT_TOO_LARGE);
    free(text);
}
