/* A heading is matched by its letters and digits alone, in any case, and less a unit in brackets.
 */
#include <ctype.h>
#include <string.h>

#include "formats/readers.h"
#include "formats/sheet/csv.h"

#define KEY_SIZE 40
#define ROWS_SEARCHED 30

/* Where two columns fit a field, one from an earlier group wins and the other is metadata. */
static const char *const names[CSV_FIELD_COUNT] = {
    [CSV_ID] =
        " id | stopid customerid orderid locationid ref reference | stop name customer order ",
    [CSV_LAT] = " lat latitude ",
    [CSV_LON] = " lon lng long longitude ",
    [CSV_X] = " x xcoord xcoordinate easting ",
    [CSV_Y] = " y ycoord ycoordinate northing ",
    [CSV_DEMAND] = " demand | qty quantity load weight weightkg demandkg volume units delivery ",
    [CSV_PICKUP] = " pickup pickups collection ",
    [CSV_SERVICE] = " service servicetime serviceduration ",
    [CSV_PRIORITY] = " priority ",
    [CSV_EARLIEST] = (" earliest windowstart timewindowstart twstart ready readytime | from open "
                      "opens start starttime "),
    [CSV_LATEST] = (" latest windowend timewindowend twend due duetime duedate | to until close "
                    "closes end endtime "),
    [CSV_WINDOW] = " window timewindow timewindows ",
    [CSV_TYPE] = " type | kind role stoptype ",
    [CSV_DEPOT] = " depot isdepot ",
};

static const struct {
    const char *names;
    double seconds;
} units[] = {{"  s sec secs seconds ", 1}, {" min mins minutes ", 60}, {" h hours ", 3600}};

/* Writes " key ", which is how the lists have it. */
static void key_of(struct span heading, bool with_unit, char key[KEY_SIZE])
{
    size_t size = 0;
    key[size++] = ' ';
    for (const char *at = heading.begin; at < heading.end && size < KEY_SIZE - 2; at++) {
        if (!with_unit && (*at == '(' || *at == '['))
            break;
        if (isalnum((unsigned char)*at) || *at & 0x80)
            key[size++] = (char)tolower((unsigned char)*at);
    }
    memcpy(key + size, " ", 2);
}

/* From 1 for the best; 0 if it is not the field's. */
static int rank_in(const char *list, const char *key)
{
    const char *found = strstr(list, key);
    int rank = found != NULL;
    for (; found && list < found; list++)
        rank += *list == '|';
    return rank;
}

/* The unit that follows "service" or "service time"; 0 if it is something else. */
static double service_unit(struct span heading)
{
    static const char *const stems[] = {" serviceduration", " servicetime", " service"};
    char key[KEY_SIZE];
    key_of(heading, true, key);
    for (int s = 0; s < LENGTH(stems); s++) {
        if (strstr(key, stems[s]) != key)
            continue;
        char *unit = key + strlen(stems[s]) - 1;
        *unit = ' ';
        for (int u = 0; u < LENGTH(units); u++)
            if (strstr(units[u].names, unit))
                return units[u].seconds;
        break;
    }
    return 0;
}

static void match(struct csv_header *header, enum csv_field field)
{
    int best = 0;
    header->columns[field] = header->rivals[field] = -1;
    for (int column = 0; column < header->row.count; column++) {
        char key[KEY_SIZE];
        key_of(header->row.cells[column], false, key);
        int rank = field == CSV_SERVICE && service_unit(header->row.cells[column]) > 0
                       ? 1
                       : rank_in(names[field], key);
        if (rank > 0 && rank == best)
            header->rivals[field] = column;
        if (rank > 0 && (best == 0 || rank < best)) {
            best = rank;
            header->columns[field] = column;
            header->rivals[field] = -1;
        }
    }
}

static bool read_header(struct csv_header *header)
{
    int *columns = header->columns;
    for (int field = 0; field < CSV_FIELD_COUNT; field++)
        match(header, field);
    header->service_unit =
        columns[CSV_SERVICE] < 0 ? 1 : service_unit(header->row.cells[columns[CSV_SERVICE]]);
    bool geographic = columns[CSV_LAT] >= 0 && columns[CSV_LON] >= 0;
    for (int field = geographic ? CSV_X : CSV_LAT, end = field + 2; field < end; field++)
        columns[field] = header->rivals[field] = -1;
    return geographic || (columns[CSV_X] >= 0 && columns[CSV_Y] >= 0);
}

/* Each line is tried on its own, so that a stray quote in a title cannot swallow the header. */
bool csv_find_header(struct span text, struct csv_header *header)
{
    for (int line = 0; line < ROWS_SEARCHED && span_size(text) > 0; line++) {
        struct span rest = text;
        bool is_blank = span_size(span_trim(span_cut(&text, '\n'))) == 0;
        for (const char *separator = ",;\t|"; *separator && !is_blank; separator++) {
            header->row =
                (struct csv_row){.rest = rest, .separator = *separator, .next_line = line};
            if (csv_next(&header->row) && !header->row.wrong && read_header(header))
                return true;
        }
    }
    return false;
}

bool csv_recognises(struct span text)
{
    struct csv_header header;
    return csv_find_header(text, &header);
}
