#include "commands/progress.h"

#include "commands/clock.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    BAR_COLUMNS = 30,
    LINE_COLUMNS = 79
};

static const double REDRAW_SECONDS = 0.1;
static const double LONG_STEP_SECONDS = 1;

/* Pads with spaces, which every terminal knows, and never wraps. */
static void draw(const progress *bar, const char *line)
{
    if (!bar->visible) {
        return;
    }
    struct winsize window = {0};
    (void)ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    const bool narrow = window.ws_col > 0 && window.ws_col <= LINE_COLUMNS;
    const int columns = narrow ? window.ws_col - 1 : LINE_COLUMNS;
    (void)fprintf(stderr, "\r%-*.*s\r", columns, columns, line);
}

progress progress_start(size_t steps, bool quiet)
{
    const progress bar = {.visible = !quiet && isatty(STDERR_FILENO), .steps = steps};
    draw(&bar, "assembling the bodies");
    return bar;
}

static void describe_rest(const progress *bar, size_t step, double now, char *words, size_t size)
{
    const double seconds = now - bar->first_seconds;
    if (seconds < 1 || step <= bar->first_step) {
        return;
    }
    const double left = seconds * (double)(bar->steps - step) / (double)(step - bar->first_step);
    const bool minutes = left >= 100;
    (void)snprintf(words, size, ", about %.0f %s left", minutes ? left / 60 : left,
                   minutes ? "min" : "s");
}

void progress_show(progress *bar, size_t step)
{
    const double now = clock_seconds();
    bar->step = step;
    bar->stepped_at = now;
    if (!bar->visible || now - bar->drawn_at < REDRAW_SECONDS) {
        return;
    }
    if (bar->drawn_at == 0) {
        bar->first_seconds = now;
        bar->first_step = step;
    }
    bar->drawn_at = now;
    char line[3 * LINE_COLUMNS];
    if (step > bar->steps) {
        (void)snprintf(line, sizeof line, "step %zu", step);
        draw(bar, line);
        return;
    }
    char done[BAR_COLUMNS + 1] = "";
    memset(done, '#', BAR_COLUMNS * step / bar->steps);
    char rest[LINE_COLUMNS] = "";
    describe_rest(bar, step, now, rest, sizeof rest);
    (void)snprintf(line, sizeof line, "[%-*s] step %zu of %zu%s", BAR_COLUMNS, done, step,
                   bar->steps, rest);
    draw(bar, line);
}

void progress_show_within(progress *bar, size_t mesh, double time)
{
    const double now = clock_seconds();
    if (bar->stepped_at == 0 || now - bar->stepped_at < LONG_STEP_SECONDS ||
        now - bar->drawn_at < REDRAW_SECONDS) {
        return;
    }
    bar->drawn_at = now;
    char line[3 * LINE_COLUMNS];
    (void)snprintf(line, sizeof line, "mesh %zu, after step %zu: solving time %.6g, for %.0f s",
                   mesh, bar->step, time, now - bar->stepped_at);
    draw(bar, line);
}

void progress_show_fit(progress *bar, size_t solves, double misfit)
{
    const double now = clock_seconds();
    if (isnan(misfit) || now - bar->drawn_at < REDRAW_SECONDS) {
        return;
    }
    bar->drawn_at = now;
    char line[3 * LINE_COLUMNS];
    (void)snprintf(line, sizeof line, "%zu solves; the best is off by %.2f%% of the peak", solves,
                   100 * misfit);
    draw(bar, line);
}

void progress_erase(const progress *bar)
{
    draw(bar, "");
}
