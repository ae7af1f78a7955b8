#include <stdlib.h>
#include <string.h>

#include "support.h"

#define DEMANDS "DEMAND_SECTION\n1 0\n2 4\n3 2.5\n"

static const char plane[] = "NAME : tiny-k7\nTYPE : CVRP\nDIMENSION : 3\n" /* lines 1 to 3 */
                            "EDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 10\n"
                            "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 -1.5 2e1\n" /* 6 to 9 */
    DEMANDS "DEPOT_SECTION\n1\n-1\nEOF\n";                                   /* 10 to 17 */

static const char roads[] = "DIMENSION : 4\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
                            "EDGE_WEIGHT_FORMAT : LOWER_ROW\nEDGE_WEIGHT_SECTION\n1\n2 4\n3 5 6\n"
                            "DEMAND_SECTION\n1 1\n2 2\n3 0\n4 4\nDEPOT_SECTION\n3\n";

static const char tour[] = "TYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
                           "EDGE_WEIGHT_FORMAT : UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nEOF\n";

static const char sites[] =
    "TYPE : SDVRPTW\nDIMENSION : 6\nVEHICLES : 4\nCAPACITY : 9\n"
    "EDGE_WEIGHT_TYPE : EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 0 0\n3 0 0\n4 0 0\n5 0 0\n6 0 0\n"
    "DEMAND_SECTION\n1 0\n2 0\n3 0\n4 0\n5 0\n6 0\n" /* 13 to 19 */
    "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3 4 5\n2 5 4 4 3 2\n4 2\n3 2 4\n";

static const char trips[] =
    "DIMENSION : 4\nVEHICLES : 4\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 0 0\n3 0 0\n4 0 0\n"
    "DEMAND_SECTION\n1 0\n2 0\n3 0\n4 0\nDEPOT_SECTION\n1 2\n"               /* 10 to 16 */
    "VEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 1\n4 1\nVEHICLES_MAX_RELOADS : 3\n" /* 17 to 22 */
    "VEHICLES_RELOAD_DEPOT_SECTION\n1 1 2\n2 1 2\n3 2\n4\n"                  /* 23 to 27 */
    "RELEASE_TIME_SECTION\n1 0\n2 0\n3 7.5\n4 0\n";

static const char choices[] =
    "TYPE : GVRP\nDIMENSION : 5\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 0 0\n3 0 0\n4 0 0\n5 0 0\n"
    "DEMAND_SECTION\n1 0\n2 0\n3 0\n4 0\n5 0\nDEPOT_SECTION\n1\n" /* 11 to 18 */
    "PRIZE_SECTION\n1 0\n2 0\n3 12.5\n4 0\n5 0\n"                 /* 19 to 24 */
    "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 5 2\n";

TEST(a_tsp_has_one_vehicle_and_starts_at_its_first_node)
{
    const char *json = "{'depots': [{'id': 1}], 'vehicles': [{'id': 'vehicle', 'count': 1}],"
                       "'stops': [{'id': 2}, {'id': 3}], 'travel': {'type': 'matrix',"
                       "'distances': [[0,1,2], [1,0,3], [2,3,0]]}}";
    assert_same_request(accepted(tour, "", ""), accepted(json, "", ""));
    assert_same_request(accepted(tour, "TSP", "ATSP\nVEHICLES : 2"),
                        accepted(json, "'count': 1", "'count': 2"));
}

#define AT_0 "'location': {'x': 0, 'y': 0}"

TEST(allowed_clients_become_a_skill_for_each_set_of_vehicles)
{
    assert_same_request(
        accepted(sites, "", ""),
        accepted(
            "{'depots': [{'id': 1, " AT_0 "}], 'travel': {'rounding': 'nearest'},"
            "'vehicles': [{'id': 1, 'count': 2, 'capacity': 9, 'skills': ['site-3', 'site-4']},"
            "{'id': 3, 'capacity': 9, 'skills': ['site-4']}, {'id': 4, 'capacity': 9}],"
            "'stops': [{'id': 2, " AT_0 "}, {'id': 3, 'skills': ['site-3'], " AT_0 "},"
            "{'id': 4, 'skills': ['site-4'], " AT_0 "},"
            "{'id': 5, 'skills': ['site-3'], " AT_0 "},"
            "{'id': 6, 'skills': ['site-6'], " AT_0 "}]}",
            "", ""));
}

static const char trips_in_json[] =
    "{'depots': [{'id': 1, " AT_0 "}, {'id': 2, " AT_0 "}], 'travel': {'rounding': 'nearest'},"
    "'vehicles': [{'id': 1, 'count': 2, 'capacity': 9, 'reloads': {'depots': [1, 2], 'max': 3}},"
    "{'id': 3, 'capacity': 9, 'reloads': {'depots': [2], 'max': 3}}, {'id': 4, 'capacity': 9}],"
    "'stops': [{'id': 3, 'release': 7.5, " AT_0 "}, {'id': 4, " AT_0 "}]}";

TEST(vehicles_that_reload_alike_are_one_kind)
{
    assert_same_request(accepted(trips, "", ""), accepted(trips_in_json, "", ""));
    assert_same_request(accepted(trips, "RELOADS : 3", "RELOADS_SECTION\n1 3\n2 3\n3 1\n4 0"),
                        accepted(trips_in_json, "[2], 'max': 3", "[2], 'max': 1"));
}

TEST(a_prize_makes_a_stop_optional_and_a_group_is_named_by_its_number)
{
    assert_same_request(
        accepted(choices, "", ""),
        accepted("{'depots': [{'id': 1, " AT_0 "}], 'travel': {'rounding': 'nearest'},"
                 "'vehicles': [{'id': 'vehicle', 'count': 'unlimited', 'capacity': 9}],"
                 "'stops': [{'id': 2, 'group': 'group-1', " AT_0 "},"
                 "{'id': 3, 'penalty': 12.5, " AT_0 "}, {'id': 4, " AT_0 "},"
                 "{'id': 5, 'group': 'group-1', " AT_0 "}]}",
                 "", ""));
}

TEST(vrplib_means_this_json)
{
    assert_same_request(
        accepted(plane, "", ""),
        accepted("{'name': 'tiny-k7', 'depots': [{'id': 1, 'location': {'x': 0, 'y': 0}}],"
                 "'vehicles': [{'id': 'vehicle', 'count': 'unlimited', 'capacity': 10}],"
                 "'stops': [{'id': 2, 'location': {'x': 3, 'y': 4}, 'demand': 4},"
                 "{'id': 3, 'location': {'x': -1.5, 'y': 20}, 'demand': 2.5}],"
                 "'travel': {'rounding': 'nearest'}}",
                 "", ""));
}

TEST(a_matrix_keeps_its_rows_when_the_depot_is_not_first)
{
    assert_same_request(
        accepted(roads, "CAPACITY : 9", "CAPACITY : 9\nVEHICLES : 2"),
        accepted("{'depots': [{'id': 3, 'index': 2}],"
                 "'vehicles': [{'id': 'vehicle', 'count': 2, 'capacity': 9}],"
                 "'stops': [{'id': 1, 'index': 0, 'demand': 1}, {'id': 2, 'index': 1, 'demand': 2},"
                 "{'id': 4, 'index': 3, 'demand': 4}], 'travel': {'type': 'matrix',"
                 "'distances': [[0,1,2,3], [1,0,4,5], [2,4,0,6], [3,5,6,0]]}}",
                 "", ""));
}

static const char *const spellings[][2] = {
    {"DIMENSION : 3\n", "DIMENSION:3\r\n"},
    {"CAPACITY : 10\n", "\tcapacity\t10.0\t\n\n"},
    {"2 3 4\n3 -1.5 2e1\n", " 3\t-1.5\t+20\r2 3. 4 \r\n"},
    {"DEMAND_SECTION", "# kg\nDEMAND_SECTION :"},
    {"TYPE : CVRP", "COMMENT : a: b\nCOMMENT : c\nNODE_COORD_TYPE : TWOD_COORDS"},
    {"\nEOF\n", ""},
    {"-1\nEOF", "EOF"},
    {"\n-1\nEOF\n", "\x1A"},
    {"NAME", "\xEF\xBB\xBFNAME"},
    {"EOF", "DISPLAY_DATA_SECTION\n1 9 9\n2 8 8\n3 7 7"},
    {"CAPACITY : 10\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 -1.5 2e1\n" DEMANDS,
     DEMANDS "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 -1.5 2e1\nCAPACITY : 10\n"},
};

TEST_LOOP(other_spellings_give_the_clean_result, COUNT_OF(spellings))
{
    assert_same_request(accepted(plane, "", ""),
                        accepted(plane, spellings[_i][0], spellings[_i][1]));
}

static const char *const layouts[] = {
    "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 3 1\n0 4 5 2 4\n0 6 3 5 6\n0",
    "UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3 4 5 6",
    "LOWER_COL\nEDGE_WEIGHT_SECTION\n1 2 3 4 5 6",
    "UPPER_COL\nEDGE_WEIGHT_SECTION\n1 2 4 3 5 6",
    "UPPER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_COL\nEDGE_WEIGHT_SECTION\n0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 1 0 2 4 0 3 5 6 0",
    "UPPER_DIAG_COL\nEDGE_WEIGHT_SECTION\n0 1 0 2 4 0 3 5 6 0",
};

TEST_LOOP(every_layout_gives_the_same_matrix, COUNT_OF(layouts))
{
    assert_same_request(
        accepted(roads, "", ""),
        accepted(roads, "LOWER_ROW\nEDGE_WEIGHT_SECTION\n1\n2 4\n3 5 6", layouts[_i]));
}

TEST(a_full_matrix_may_be_asymmetric_and_have_coordinates_beside_it)
{
    struct request request = accepted(
        plane, "EUC_2D",
        "EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n9 1 2 3 9 4 5 6 9");
    const struct problem *problem = request.problem;
    ck_assert(problem->travel.distances[1] == 1 && problem->travel.distances[3] == 3);
    ck_assert(problem->stops[0].place.location.known && problem->stops[0].place.location.y == 4);
    request_free(&request);
}

static const struct {
    const char *sample, *from, *to;
    int line;
    const char *detail;
} bad[] = {
    {plane, "TYPE : CVRP", "DISTANCE : -1", 2, "DISTANCE must be between"},
    {plane, "TYPE : CVRP", "RISK : 10", 2, "RISK is not supported"},
    {plane, "TYPE : CVRP", "VEHICLE : 3", 2, "did you mean VEHICLES"},
    {plane, "TYPE : CVRP", "VEHICLES : 0", 2, "at least 1"},
    {plane, "TYPE : CVRP", "CAPACITY : 3", 5, "line 2"},
    {plane, "CVRP", "PDPTW", 2, "not supported"},
    {plane, "EUC_2D", "EUC_3D", 4, "EUC_2D, EXACT_2D"},
    {plane, "EOF", "BACKHAUL_SECTION\n1 0", 17, "not supported"},
    {plane, "EOF", "EDGE_WEIGHT_SECTION\n1 2 3", 17, "EXPLICIT"},
    {plane, "EOF", "EOF\nVEHICLES : 2", 18, "after EOF"},
    {plane, "DIMENSION : 3", "DIMENSION : 2000000000", 6, "3 rows"},
    {plane, "CAPACITY : 10", "CAPACITY : -10", 5, "capacity"},
    {plane, "CAPACITY : 10\n", "", 16, "without CAPACITY"},
    {plane, "CAPACITY : 10", "CAPACITY : 10\n20", 6, "expected a keyword"},
    {plane, "2 3 4\n", "", 6, "2 rows, but DIMENSION is 3"},
    {plane, "2 3 4", "2 3 4 5", 8, "node x y"},
    {plane, "2 3 4", "2 3,5 4", 8, "must be a number"},
    {plane, "2 3 4", "2 3e20 4", 8, "x must be"},
    {plane, "2 3 4", "1 3 4", 8, "line 7"},
    {plane, "2 3 4", "0 3 4", 8, "from 1 to"},
    {plane, "3 2.5", "3 -2.5", 13, "demand"},
    {plane, "1 0\n2 4", "1 5\n2 4", 11, "depot"},
    {plane, "1\n-1", "1\n1\n-1", 16, "repeated"},
    {plane, "1\n-1", "-1", 14, "empty"},
    {roads, "3 5 6", "3 5", 5, "has 5 numbers"},
    {roads, "3 5 6", "3 -5 6", 8, "between 0"},
    {roads, "2 2\n", "2 -2\n", 11, "demand"},
    {roads, "4 4\n", "4 -4\n", 13, "demand"},
    {tour, "DIMENSION : 3", "DIMENSION : 2000000000", 5, "too short"},
    {tour, "EOF", "DEMAND_SECTION\n1 0\n2 1\n3 1", 10, "without CAPACITY"},
    {tour, "EOF", "DEPOT_SECTION\n1 2", 7, "VEHICLES_DEPOT_SECTION"},
    {plane, "CVRP", "SDVRPTW", 17, "without VEHICLES_ALLOWED_CLIENTS_SECTION"},
    {sites, "4 2\n", "", 20, "3 rows, but VEHICLES is 4"},
    {sites, "4 2\n", "4 7\n", 23, "from 1 to DIMENSION"},
    {sites, "4 2\n", "4 1\n", 23, "must not be a depot"},
    {sites, "4 2\n", "1 2\n", 23, "line 21"},
    {plane, "CVRP", "MTVRPTWR", 17, "without VEHICLES_RELOAD_DEPOT_SECTION"},
    {plane, "CVRP", "PCVRPTW", 17, "without PRIZE_SECTION"},
    {plane, "CVRP", "GVRP", 17, "without MUTUALLY_EXCLUSIVE_GROUP_SECTION"},
    {plane, "EOF", "VEHICLES_MAX_RELOADS : 2", 17, "without VEHICLES_RELOAD_DEPOT_SECTION"},
    {trips, "RELOADS : 3", "RELOADS : -1", 22, "must not be negative"},
    {trips, "3 2\n4\n", "3 4\n4\n", 26, "must be in DEPOT_SECTION"},
    {trips, "3 2\n4\n", "3 2\n", 23, "3 rows, but VEHICLES is 4"},
    {trips, "3 7.5", "3 -1", 31, "a release time must be between"},
    {trips, "2 0\n3 7.5", "2 1\n3 7.5", 30, "the depot's release time must be 0"},
    {choices, "3 12.5", "3 -1", 22, "a prize must be between"},
    {choices, "1 5 2", "1 5 6", 26, "from 1 to DIMENSION"},
    {choices, "1 5 2", "1 5 1", 26, "must not be a depot"},
    {choices, "1 5 2", "1 5 3", 26, "PRIZE_SECTION"},
    {choices, "1 5 2", "0 5 2", 26, "a group must be a number"},
    {choices, "1 5 2", "1", 26, "no nodes"},
    {choices, "1 5 2", "1 5 2\n2 4 2", 27, "in group-1 already"},
    {choices, "1 5 2", "1 5 2\n1 4", 27, "line 26"},
    {"\nname,street\n", "", "", 2, "a JSON object, a VRPLIB"},
};

TEST_LOOP(a_vrplib_fault_gives_its_line, COUNT_OF(bad))
{
    struct faults faults = refused(bad[_i].sample, bad[_i].from, bad[_i].to);
    ck_assert_int_le(faults.kind, FAULT_UNREADABLE);
    assert_contains(faults.list[0].detail, bad[_i].detail);
    ck_assert_int_eq(faults.list[0].line, bad[_i].line);
    ck_assert_str_eq(faults.list[0].pointer, "");
}

TEST(a_file_cut_short_is_refused)
{
    size_t whole = (size_t)(strstr(plane, "\n-1") - plane);
    for (size_t size = 0; size < whole; size++) {
        struct request request;
        struct faults faults = {0};
        ck_assert(!read_bytes(plane, size, NULL, &request, &faults));
    }
}

TEST(settings_override_the_file)
{
    const struct setting settings[] = {
        {"vehicles", "2"}, {"capacity", "7.5"}, {"rounding", "none"}};
    struct request request;
    struct faults faults = {0};
    struct read_options options = {settings, COUNT_OF(settings), 2, false};
    ck_assert(read_bytes(plane, strlen(plane), &options, &request, &faults));
    ck_assert_int_eq(request.problem->vehicles[0].count, 2);
    ck_assert_int_eq(request.problem->vehicles[0].capacity[0], 7500000);
    ck_assert_int_eq(request.problem->travel.rounding, ROUNDING_NONE);
    request_free(&request);
    options.max_stops = 1;
    ck_assert(!read_bytes(plane, strlen(plane), &options, &request, &faults));
    ck_assert_int_eq(faults.kind, FAULT_TOO_LARGE);
}

static const struct {
    struct setting setting;
    const char *detail;
} bad_settings[] = {
    {{"timelimit", "1"}, "did you mean time_limit"},
    {{"seed", "2"}, "twice"},
    {{"time_limit", "5s"}, "must be a number"},
    {{"time_limit", NULL}, "must be a number"},
    {{"time_limit", "-1"}, "time_limit"},
    {{"vehicles", "0"}, "from 1"},
    {{"capacity", "-1"}, "negative"},
    {{"algorithm", "pimk"}, "did you mean pimc"},
    {{"operators", "ruin-recreate,x"}, "\"x\""},
    {{"rounding", "none"}, "no meaning"},
    {{"\xFF", "1"}, "UTF-8"},
};

TEST_LOOP(a_bad_setting_is_refused, COUNT_OF(bad_settings))
{
    const struct setting settings[] = {{"seed", "1"}, bad_settings[_i].setting};
    struct request request;
    struct faults faults = {0};
    struct read_options options = {settings, 2, 0, false};
    ck_assert(!read_bytes(roads, strlen(roads), &options, &request, &faults));
    ck_assert_int_eq(faults.count, 1);
    assert_contains(faults.list[0].detail, bad_settings[_i].detail);
}
