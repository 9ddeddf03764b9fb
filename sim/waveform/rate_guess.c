/* The sample rate of an analyser's file that states none. Its times are rounded, often to 1 ns,
 * so their common divisor does not show a rate such as 24 MHz. */
#include "sim/waveform/guess.h"

#include <math.h>

enum { GAPS = 4096, FEWEST_GAPS = 4 };

static vk_time common_divisor(vk_time a, vk_time b) {
    while (b) {
        vk_time rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static bool fits(const vk_time *gaps, size_t count, double period) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(remainder((double)gaps[i], period)) > (double)VK_NS ||
            (double)gaps[i] < period / 2)
            return false;
    }
    return true;
}

vk_time vk_guess_resolution(const vk_changes *changes) {
    static const double steps[] = {1,     1.2, 1.25, 1.5, 1.6, 2, 2.4,  2.5, 3,
                                   3.125, 3.2, 4,    4.8, 5,   6, 6.25, 8};
    vk_time gaps[GAPS];
    size_t count = 0;
    vk_time divisor = 0;
    /* The recording's first time may be a trigger's, off the grid. */
    for (size_t i = 1; i < changes->count && count < GAPS; i++) {
        vk_time before = changes->at[i - 1].time;
        if (changes->at[i].time == before || before == changes->at[0].time)
            continue;
        gaps[count++] = changes->at[i].time - before;
        divisor = common_divisor(changes->at[i].time - before, divisor);
    }
    if (count < FEWEST_GAPS)
        return 0;
    /* Up to 80 MHz; past that a period is too near the rounding to prove anything. */
    for (int decade = 3; decade <= 7; decade++) {
        for (size_t i = 0; i < VK_COUNT(steps); i++) {
            double period = (double)VK_SECOND / (steps[i] * pow(10, decade));
            if (period > (double)divisor && fits(gaps, count, period))
                return (vk_time)(period + 0.5);
        }
    }
    return divisor;
}
