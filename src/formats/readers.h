/* What the parts of request_read share. Nothing outside formats/ includes this. */
#ifndef QVRP_FORMATS_READERS_H
#define QVRP_FORMATS_READERS_H

#include "formats/json/value.h"
#include "formats/request.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* An entry takes far more memory than the text that asks for it. Stops have the operator's limit.
 */
#define DEPOTS_MAX 10000
#define VEHICLES_MAX 10000
#define SKILLS_MAX 1000
#define PROFILES_MAX 100

extern const char *const travel_type_names[TRAVEL_TSPLIB + 1];
extern const char *const rounding_names[ROUNDING_TRUNCATE1 + 1];

/* The settings, once read. Those about the problem are for text files, which may not say. */
struct overrides {
    struct parameters parameters;
    int max_stops;
    bool for_evaluation;
    bool has_algorithm;
    bool has_rounding;
    bool has_vehicles;
    bool has_capacity;
    enum rounding rounding;
    int vehicles;
    int64_t capacity;
};

/* One for each format. It validates the problem too, so that faults come in the format's own
 * terms. Failure shows in `faults`, and the caller frees the request in any case. */
void read_json(struct span text, const struct overrides *overrides, struct request *request,
               struct faults *faults);
void read_vrplib(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults);

void read_solomon(struct span text, const struct overrides *overrides, struct request *request,
                  struct faults *faults);
bool solomon_recognises(struct span text);
void read_li_lim(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults);
bool li_lim_recognises(struct span text);
void read_sartori(struct span text, const struct overrides *overrides, struct request *request,
                  struct faults *faults);
bool sartori_recognises(struct span text);
void read_min_max(struct span text, const struct overrides *overrides, struct request *request,
                  struct faults *faults);
bool min_max_recognises(struct span text);
void read_csv(struct span text, const struct overrides *overrides, struct request *request,
              struct faults *faults);
bool csv_recognises(struct span text);

/* Makes an id of a number. False without memory. */
bool read_numbered_id(struct id *id, int number);

/* Validates a problem from a text file. `line_of` finds the line behind a pointer. */
void read_validate(const struct problem *problem,
                   int (*line_of)(const void *context, const char *pointer), const void *context,
                   struct faults *faults);

/* False, with a fault, past the operator's limit. */
bool read_allows_stops(const struct overrides *overrides, size_t count, struct faults *faults);

/* The same for bytes of text that would be repeated, such as a heading in each stop's metadata.
 * `what` names the text. */
bool read_allows_repeats(const struct overrides *overrides, double bytes, size_t stops,
                         const char *what, struct faults *faults);

/* The same for the text that the problem's answer repeats. */
bool read_allows_answer(const struct overrides *overrides, const struct problem *problem,
                        struct faults *faults);

/* `parameters`, into a struct parameters. */
bool read_parameters(const struct value *value, void *target);

void read_settings(const struct read_options *options, bool text_file, struct overrides *overrides,
                   struct faults *faults);

#endif
