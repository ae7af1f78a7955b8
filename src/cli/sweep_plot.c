/* The success rates as in the paper's Fig. 4. No text of the user's gets into it. */
#include <stdlib.h>

#include "cli/sweep.h"

#define LEFT 70
#define RIGHT 540
#define TOP 40
#define BOTTOM 325

static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73",
                                      "#cc79a7", "#e69f00", "#555"};

static double x_of(const struct series *heats, int index)
{
    double span = heats->values[heats->count - 1] - heats->values[0];
    return LEFT +
           (RIGHT - LEFT) * (span > 0 ? (heats->values[index] - heats->values[0]) / span : 0.5);
}

static double y_of(double percent)
{
    return BOTTOM - (BOTTOM - TOP) * percent / 100;
}

static void draw_axes(const struct sweep *sweep, FILE *out)
{
    fprintf(out,
            "<text x='%d' y='22' font-size='14' font-weight='bold'>Runs that reach %.12g, of "
            "%d</text>\n"
            "<text x='%d' y='366' text-anchor='middle'>P·T</text>\n",
            LEFT, sweep->parameters.value[PARAMETER_TARGET_COST], sweep->runs, (LEFT + RIGHT) / 2);
    for (int percent = 0; percent <= 100; percent += 20)
        fprintf(out,
                "<path d='M%d %.1fH%d' stroke='#e4e4e4'/><text x='%d' y='%.1f' "
                "text-anchor='end'>%d%%</text>\n",
                LEFT, y_of(percent), RIGHT, LEFT - 10, y_of(percent) + 4, percent);
    double labelled = 0;
    for (int h = 0; h < sweep->heats.count; h++) {
        double x = x_of(&sweep->heats, h);
        if (x - labelled < 36)
            continue;
        labelled = x;
        fprintf(out, "<text x='%.1f' y='%d' text-anchor='middle'>%.3g</text>\n", x, BOTTOM + 20,
                sweep->heats.values[h]);
    }
}

static void draw_curve(const struct sweep *sweep, int p, FILE *out)
{
    const char *colour = colours[(size_t)p % (sizeof colours / sizeof *colours)];
    fprintf(out, "<g stroke='%s' fill='%s'>\n<polyline fill='none' stroke-width='2' points='",
            colour, colour);
    for (int h = 0; h < sweep->heats.count; h++)
        fprintf(out, "%.1f,%.1f ", x_of(&sweep->heats, h), y_of(sweep_success(sweep, p, h).rate));
    fputs("'/>\n", out);
    for (int h = 0; h < sweep->heats.count; h++) {
        struct success success = sweep_success(sweep, p, h);
        double x = x_of(&sweep->heats, h);
        fprintf(out,
                "<circle cx='%.1f' cy='%.1f' r='3'/><path d='M%.1f %.1fV%.1f' opacity='0.4'/>\n", x,
                y_of(success.rate), x + 2 * p - sweep->replicas.count + 1, y_of(success.low),
                y_of(success.high));
    }
    fprintf(out, "<text x='%d' y='%d' stroke='none'>P = %.0f</text>\n</g>\n", RIGHT + 24,
            TOP + 10 + p * (sweep->replicas.count > 16 ? 10 : 20), sweep->replicas.values[p]);
}

bool sweep_plot(const struct sweep *sweep, struct buffer *svg)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return false;
    fputs("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 380' width='640' "
          "font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' "
          "fill='white'/>\n",
          out);
    draw_axes(sweep, out);
    for (int p = 0; p < sweep->replicas.count; p++)
        draw_curve(sweep, p, out);
    fputs("</svg>\n", out);
    bool written = !ferror(out);
    written = fclose(out) == 0 && written && buffer_append(svg, text, size);
    free(text);
    return written;
}
