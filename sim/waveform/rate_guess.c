/* Guesses the sample rate of a logic analyser's file that does not state one.
 *
 * The times in such a file are rounded, often to 1 ns. So their greatest common divisor does not
 * show a rate such as 24 MHz. Instead, the usual rates are tried, from the slowest. */
#include "sim/waveform/guess.h"

#include <math.h>

enum { MAX_GAPS = 4096, MIN_GAPS = 4 };

static vk_time common_divisor(vk_time a, vk_time b) {
    while (b) {
        vk_time rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Whether every gap between edges is one or more whole periods, to within 1 ns. */
static bool gaps_fit_period(const vk_time *gaps, size_t count, double period) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(remainder((double)gaps[i], period)) > (double)VK_NS ||
            (double)gaps[i] < period / 2)
            return false;
    }
    return true;
}

vk_time vk_guess_resolution(const vk_changes *changes) {
    /* Each is multiplied by a power of ten. */
    static const double usual_rates[] = {1,     1.2, 1.25, 1.5, 1.6, 2, 2.4,  2.5, 3,
                                         3.125, 3.2, 4,    4.8, 5,   6, 6.25, 8};
    vk_time gaps[MAX_GAPS];
    size_t count = 0;
    vk_time divisor = 0;
    /* The first gap is skipped. It may start at the trigger time, which is between two samples. */
    for (size_t i = 1; i < changes->count && count < MAX_GAPS; i++) {
        vk_time before = changes->at[i - 1].time;
        if (changes->at[i].time == before || before == changes->at[0].time)
            continue;
        gaps[count++] = changes->at[i].time - before;
        divisor = common_divisor(changes->at[i].time - before, divisor);
    }
    if (count < MIN_GAPS)
        return 0;
    /* Try 1 kHz to 80 MHz. A shorter period is so near the rounding that it may fit by chance. */
    for (int decade = 3; decade <= 7; decade++) {
        for (size_t i = 0; i < VK_COUNT(usual_rates); i++) {
            double period = (double)VK_SECOND / (usual_rates[i] * pow(10, decade));
            if (period > (double)divisor && gaps_fit_period(gaps, count, period))
                return (vk_time)(period + 0.5);
        }
    }
    return divisor;
}
