/* The syntax of VRPLIB. A line that starts with a letter holds a keyword; the lines of numbers
 * after a section's keyword belong to it. Nothing is allocated here. */
#include "formats/vrplib/vrplib.h"

#include <ctype.h>
#include <string.h>

#include "formats/text/names.h"

static const char *const key_names[VRPLIB_KEY_COUNT] = {
    [VRPLIB_NAME] = "NAME",
    [VRPLIB_COMMENT] = "COMMENT",
    [VRPLIB_TYPE] = "TYPE",
    [VRPLIB_DIMENSION] = "DIMENSION",
    [VRPLIB_CAPACITY] = "CAPACITY",
    [VRPLIB_VEHICLES] = "VEHICLES",
    [VRPLIB_EDGE_WEIGHT_TYPE] = "EDGE_WEIGHT_TYPE",
    [VRPLIB_EDGE_WEIGHT_FORMAT] = "EDGE_WEIGHT_FORMAT",
    [VRPLIB_NODE_COORD_TYPE] = "NODE_COORD_TYPE",
    [VRPLIB_DISPLAY_DATA_TYPE] = "DISPLAY_DATA_TYPE",
    [VRPLIB_NODE_COORD_SECTION] = "NODE_COORD_SECTION",
    [VRPLIB_DISPLAY_DATA_SECTION] = "DISPLAY_DATA_SECTION",
    [VRPLIB_EDGE_WEIGHT_SECTION] = "EDGE_WEIGHT_SECTION",
    [VRPLIB_DEMAND_SECTION] = "DEMAND_SECTION",
    [VRPLIB_DEPOT_SECTION] = "DEPOT_SECTION",
    [VRPLIB_DISTANCE] = "DISTANCE",
    [VRPLIB_SERVICE_TIME] = "SERVICE_TIME",
    [VRPLIB_VEHICLES_MAX_DURATION] = "VEHICLES_MAX_DURATION",
    [VRPLIB_VEHICLES_MAX_DISTANCE] = "VEHICLES_MAX_DISTANCE",
    [VRPLIB_SERVICE_TIME_SECTION] = "SERVICE_TIME_SECTION",
    [VRPLIB_TIME_WINDOW_SECTION] = "TIME_WINDOW_SECTION",
    [VRPLIB_CAPACITY_SECTION] = "CAPACITY_SECTION",
    [VRPLIB_VEHICLES_DEPOT_SECTION] = "VEHICLES_DEPOT_SECTION",
    [VRPLIB_VEHICLES_FIXED_COST_SECTION] = "VEHICLES_FIXED_COST_SECTION",
    [VRPLIB_VEHICLES_UNIT_DISTANCE_COST_SECTION] = "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    [VRPLIB_VEHICLES_MAX_DURATION_SECTION] = "VEHICLES_MAX_DURATION_SECTION",
    [VRPLIB_VEHICLES_MAX_DISTANCE_SECTION] = "VEHICLES_MAX_DISTANCE_SECTION",
    [VRPLIB_VEHICLES_ALLOWED_CLIENTS_SECTION] = "VEHICLES_ALLOWED_CLIENTS_SECTION",
    [VRPLIB_VEHICLES_MAX_RELOADS] = "VEHICLES_MAX_RELOADS",
    [VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION] = "VEHICLES_RELOAD_DEPOT_SECTION",
    [VRPLIB_VEHICLES_MAX_RELOADS_SECTION] = "VEHICLES_MAX_RELOADS_SECTION",
    [VRPLIB_RELEASE_TIME_SECTION] = "RELEASE_TIME_SECTION",
    [VRPLIB_PRIZE_SECTION] = "PRIZE_SECTION",
    [VRPLIB_MUTUALLY_EXCLUSIVE_GROUP_SECTION] = "MUTUALLY_EXCLUSIVE_GROUP_SECTION",
};

struct vrplib_rows vrplib_rows(const struct vrplib_part *part)
{
    return (struct vrplib_rows){.rest = part->text, .line = part->line - 1};
}

bool vrplib_next_row(struct vrplib_rows *rows)
{
    while (rows->rest.begin < rows->rest.end) {
        rows->row = span_trim(span_cut(&rows->rest, '\n'));
        rows->line++;
        if (span_size(rows->row) > 0 && *rows->row.begin != '#')
            return true;
    }
    return false;
}

static int find_any_case(struct span word, const char *const *names, int count)
{
    for (int i = 0; i < count; i++)
        if (span_is_any_case(word, names[i]))
            return i;
    return -1;
}

/* Takes the keyword and its colon off a row, which leaves the value. */
static struct span take_keyword(struct span *row)
{
    struct span keyword = {row->begin, row->begin};
    while (keyword.end < row->end && *keyword.end != ':' && !text_is_space(*keyword.end))
        keyword.end++;
    *row = span_trim((struct span){keyword.end, row->end});
    if (row->begin < row->end && *row->begin == ':')
        *row = span_trim((struct span){row->begin + 1, row->end});
    return keyword;
}

bool vrplib_recognises(struct span text)
{
    for (struct vrplib_rows rows = {.rest = text}; vrplib_next_row(&rows);) {
        int key = find_any_case(take_keyword(&rows.row), key_names, VRPLIB_KEY_COUNT);
        /* The others are everyday words, which other formats have too. */
        if (key == VRPLIB_DIMENSION || key >= VRPLIB_EDGE_WEIGHT_TYPE)
            return true;
    }
    return false;
}

static void refuse_keyword(const struct vrplib_keywords *keywords, const struct vrplib_file *file,
                           int line, struct span keyword)
{
    struct hint hint = {.given = keyword};
    hint_find(&hint, keywords->names, keywords->count);
    bool misspelled = hint.nearest && hint.distance <= 2;
    faults_add_line(file->faults, FAULT_INVALID, line, "%.*s is not supported; %s",
                    SPAN_QUOTED(keyword),
                    misspelled ? hint.text : "leaving it out could change the problem");
}

/* Records a keyword's row, and gives the part that takes the rows of numbers after it, if any.
 * Those of a refused keyword go to `refused`, as one fault is enough. */
static struct vrplib_part *open_part(const struct vrplib_keywords *keywords,
                                     struct vrplib_file *file, struct span keyword,
                                     const struct vrplib_rows *rows, struct vrplib_part *refused)
{
    int key = find_any_case(keyword, keywords->names, keywords->count);
    if (key < 0) {
        refuse_keyword(keywords, file, rows->line, keyword);
        return refused;
    }
    struct vrplib_part *part = &file->parts[key];
    if (part->line && key != keywords->comment) {
        faults_add_line(file->faults, FAULT_INVALID, rows->line, "%s was given on line %d already",
                        part->name, part->line);
        return refused;
    }
    part->line = rows->line;
    part->text = rows->row;
    return key >= keywords->first_section ? part : NULL;
}

bool vrplib_split_by(const struct vrplib_keywords *keywords, struct span text,
                     struct vrplib_file *file)
{
    int earlier = file->faults->count;
    for (int key = 0; key < keywords->count; key++)
        file->parts[key].name = keywords->names[key];
    struct vrplib_part refused;
    struct vrplib_part *section = NULL;
    bool ended = false;
    for (struct vrplib_rows rows = {.rest = text}; vrplib_next_row(&rows);) {
        if (file->faults->count == FAULTS_MAX)
            return false;
        file->last_line = rows.line;
        bool has_keyword = isalpha((unsigned char)*rows.row.begin);
        if (ended || (!has_keyword && !section))
            return faults_add_line(
                file->faults, FAULT_UNREADABLE, rows.line, "expected %s; found: %.*s",
                ended ? "nothing after EOF" : "a keyword", SPAN_QUOTED(rows.row));
        if (!has_keyword)
            section->text.end = rows.row.end;
        else if (span_is_any_case(rows.row, "EOF"))
            ended = true;
        else
            section = open_part(keywords, file, take_keyword(&rows.row), &rows, &refused);
    }
    return file->faults->count == earlier;
}

bool vrplib_split(struct span text, struct vrplib_file *file)
{
    static const struct vrplib_keywords keywords = {key_names, VRPLIB_KEY_COUNT,
                                                    VRPLIB_NODE_COORD_SECTION, VRPLIB_COMMENT};
    return vrplib_split_by(&keywords, text, file);
}

bool vrplib_require(const struct vrplib_file *file, int key)
{
    return file->parts[key].line ||
           faults_add_line(file->faults, FAULT_INVALID, file->last_line, "the file ends without %s",
                           file->parts[key].name);
}

bool vrplib_accept(const struct vrplib_file *file, int line, const char *what, struct span text,
                   const char *wrong)
{
    return !wrong || faults_add_line(file->faults, FAULT_INVALID, line, "%s %s; found \"%.*s\"",
                                     what, wrong, SPAN_QUOTED(text));
}

int vrplib_choose(const struct vrplib_file *file, int key, const char *const *names, int count)
{
    const struct vrplib_part *part = &file->parts[key];
    int index = part->line ? find_any_case(part->text, names, count) : 0;
    if (index < 0) {
        struct hint hint = {.given = span_of("")}; /* near to nothing: EUC_3D is no typing slip */
        hint_find(&hint, names, count);
        faults_add_line(file->faults, FAULT_INVALID, part->line, "%s \"%.*s\" is not supported; %s",
                        part->name, SPAN_QUOTED(part->text), hint.text);
    }
    return index;
}
