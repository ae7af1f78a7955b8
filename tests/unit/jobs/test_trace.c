#include "jobs/trace.h"
#include "unit.h"

TEST(a_trace_keeps_both_ends_and_even_steps_between)
{
    static struct trace trace;
    for (int64_t step = 0; step < 9000; step++) {
        trace_add(&trace, &(struct sample){.steps = step});
        int last = trace.count - 1;
        bool ok = trace.count <= TRACE_MAX && trace.samples[last].steps == step &&
                  (step < TRACE_MAX ? last == step : trace.count > TRACE_MAX / 2);
        for (int i = 0; i < last; i++)
            ok &= trace.samples[i].steps == i * trace.samples[1].steps;
        if (!ok)
            ck_abort_msg("wrong after step %d", (int)step);
    }
    ck_assert_int_eq(trace.samples[1].steps, 16);
}
