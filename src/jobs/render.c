/* A job's larger parts were serialised when they were made, and are spliced in as text, so a poll
 * parses nothing. */
#include "jobs/render.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "formats/answer.h"

/* Of a job's warnings in a list, where there may be a thousand jobs. */
#define LISTED_WARNINGS_BYTES 2048

bool render_json(json_t *value, struct buffer *out)
{
    if (!value || !answer_dump(value, out))
        out->failed = true;
    json_decref(value);
    return !out->failed;
}

static json_t *figure(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

/* To six places, past which a time or a ratio is noise. */
static json_t *rounded(double value)
{
    return figure(round(value * 1e6) / 1e6);
}

bool render_progress(const struct sample *sample, double fetching, struct buffer *out)
{
    return render_json(json_pack("{so so sI so so*}", "fraction", rounded(sample->fraction),
                                 "elapsed", rounded(sample->elapsed), "steps",
                                 (json_int_t)sample->steps, "best_cost", figure(sample->best_cost),
                                 "fetching", isnan(fetching) ? NULL : rounded(fetching)),
                       out);
}

static json_t *sample_to_json(const struct sample *sample)
{
    return json_pack("{so sI so so so so so}", "elapsed", rounded(sample->elapsed), "steps",
                     (json_int_t)sample->steps, "best_cost", figure(sample->best_cost), "mean_cost",
                     figure(sample->mean_cost), "acceptance", rounded(sample->acceptance),
                     "overlap", rounded(sample->overlap), "gamma", figure(sample->gamma));
}

bool render_trace(const struct trace *trace, struct buffer *out)
{
    json_t *samples = json_array();
    for (int i = 0; trace && i < trace->count; i++)
        if (json_array_append_new(samples, sample_to_json(&trace->samples[i])) != 0)
            out->failed = true;
    return render_json(json_pack("{so}", "samples", samples), out);
}

static json_t *date(int64_t unix_ms)
{
    time_t seconds = (time_t)(unix_ms / 1000);
    struct tm parts;
    char text[32];
    if (unix_ms == 0 || !gmtime_r(&seconds, &parts) ||
        !strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &parts))
        return json_null();
    return json_sprintf("%s.%03dZ", text, (int)(unix_ms % 1000));
}

static void splice(const char *name, const char *json, struct buffer *out)
{
    buffer_print(out, ",\"%s\":", name);
    buffer_append(out, json, strlen(json));
}

/* All up to the warnings. */
static void open_job(const struct job_record *job, struct buffer *out)
{
    json_t *head = json_pack("{ss ss? ss so so so ss?}", "id", job->id, "name", job->name, "status",
                             job_status_name(job->status), "created_at", date(job->created_at),
                             "started_at", date(job->started_at), "finished_at",
                             date(job->finished_at), "error", job->error);
    if (!render_json(head, out))
        return;
    out->size--;
    splice("parameters", job->parameters, out);
    splice("progress", job->progress ? job->progress : "", out);
    if (!job->progress)
        render_progress(&(struct sample){.best_cost = NAN}, NAN, out);
}

/* The first warnings, as many as fit, and how many more there are. */
static json_t *cut_warnings(const char *json)
{
    json_t *warnings = json_loads(json, 0, NULL);
    size_t all = json_array_size(warnings);
    size_t kept = 0;
    for (size_t bytes = 0; kept < all; kept++) {
        bytes += json_dumpb(json_array_get(warnings, kept), NULL, 0, JSON_ENCODE_ANY);
        if (bytes > LISTED_WARNINGS_BYTES)
            break;
    }
    while (json_array_size(warnings) > kept)
        json_array_remove(warnings, kept);
    if (kept < all &&
        json_array_append_new(warnings,
                              json_sprintf("The job itself has %zu more that this list leaves out.",
                                           all - kept)) != 0) {
        json_decref(warnings);
        return NULL;
    }
    return warnings;
}

bool render_summary(const struct job_record *job, struct buffer *out)
{
    bool whole = strlen(job->warnings) <= LISTED_WARNINGS_BYTES;
    open_job(job, out);
    splice("warnings", whole ? job->warnings : "", out);
    if (!whole)
        render_json(cut_warnings(job->warnings), out);
    return buffer_append(out, "}", 1);
}

bool render_job(const struct job_record *job, struct buffer *out)
{
    const char *metadata = job->documents[DOCUMENT_METADATA].data;
    const char *solution = job->documents[DOCUMENT_SOLUTION].data;
    open_job(job, out);
    splice("warnings", job->warnings, out);
    if (metadata)
        splice("metadata", metadata, out);
    splice("solution", solution ? solution : "null", out);
    return buffer_append(out, "}", 1);
}

bool render_webhook(const struct job_record *job, struct buffer *out)
{
    if (!render_job(job, out) || !job->client || !job->client[0])
        return !out->failed;
    out->size--;
    buffer_print(out, ",\"client\":");
    render_json(json_string(job->client), out);
    return buffer_append(out, "}", 1);
}
