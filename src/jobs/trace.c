#include "jobs/trace.h"

static void halve(struct trace *trace)
{
    trace->count = (trace->count + 1) / 2;
    for (int i = 1; i < trace->count; i++)
        trace->samples[i] = trace->samples[2 * i];
    trace->halvings++;
}

void trace_add(struct trace *trace, const struct sample *sample)
{
    /* The one before may have been kept only because it was the latest. */
    int64_t stride = INT64_C(1) << trace->halvings;
    if (trace->count > 0 && (trace->seen - 1) % stride != 0)
        trace->count--;
    if (trace->count == TRACE_MAX)
        halve(trace);
    trace->samples[trace->count++] = *sample;
    trace->seen++;
}
