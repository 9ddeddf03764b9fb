/* The levels are the medians of the samples below and above a threshold, so spikes and overshoot do
 * not move them. The search for that threshold first leaves out the most extreme samples. It then
 * takes them back in steps, because a line may leave its idle level for only a few samples. */
#include "sim/waveform/formats/volt_levels.h"

#include "sim/base/array.h"
#include "sim/base/error.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* A swing of this size is a signal, whatever its shape. */
#define CLEAR_SWING_VOLTS 1.0
/* Below this, a swing must also move as a signal does, and have two sharp levels. */
#define SMALL_SWING_VOLTS 0.5
#define MIN_SWING_VOLTS 0.02
/* With a smaller swing, a change at every sample is the last bit of the converter. */
#define MIN_FAST_SWING_VOLTS 0.15
/* A tenfold probe on a 3.3 V line, beside a channel of 5 V, gives 1/15. */
#define MIN_PART_OF_LARGEST_SWING (1.0 / 30)

enum {
    MIN_SAMPLES = 32, /* with fewer, a spike cannot be told from a level */
    /* Spikes on one side may take a hundredth of the samples, within these bounds. */
    MIN_SPIKE_SAMPLES = 16,
    MAX_SPIKE_SAMPLES = 256,
    REFINEMENTS = 3
};

/* A bin is about 1 % of its voltage wide, and 0.25 mV near 0. So no range has to be known first. */
#define FIRST_OCTAVE (1.0F / 64)
enum { OCTAVES = 22, STEP_BITS = 6, BINS_A_SIDE = OCTAVES << STEP_BITS, BINS = 2 * BINS_A_SIDE };

/* The last two are differences: summed from bin 0, they give the count for a bin's upper edge. */
typedef struct {
    uint64_t count;
    double sum;
    int64_t crossings;
    int64_t blips; /* a single sample on the other side */
} bin;

struct vk_volt_census {
    uint64_t count;
    double lowest, highest;
    unsigned last, before_last; /* the bins of the latest samples */
    bin bins[BINS];
};

static uint32_t octave_and_step(float value) {
    enum { FRACTION_BITS = 23 };
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> (FRACTION_BITS - STEP_BITS);
}

static unsigned bin_of(double volts) {
    float size = (float)fmin(fabs(volts), 1 << OCTAVES) + FIRST_OCTAVE;
    unsigned step = VK_MIN(octave_and_step(size) - octave_and_step(FIRST_OCTAVE), BINS_A_SIDE - 1);
    return volts < 0 ? BINS_A_SIDE - 1 - step : BINS_A_SIDE + step;
}

vk_volt_census *vk_volt_census_new(void) {
    return calloc(1, sizeof(vk_volt_census));
}

void vk_volt_census_add(vk_volt_census *census, double volts) {
    if (!isfinite(volts))
        return;
    bin *bins = census->bins;
    unsigned now = bin_of(volts);
    if (!census->count++) {
        census->lowest = census->highest = volts;
        census->last = census->before_last = now;
    }
    census->lowest = fmin(census->lowest, volts);
    census->highest = fmax(census->highest, volts);
    bins[now].count++;
    bins[now].sum += volts;
    unsigned last = census->last;
    bins[VK_MIN(last, now)].crossings++;
    bins[VK_MAX(last, now)].crossings--;
    /* If the last sample is a peak or a dip, it is a blip as far as its nearer neighbour. */
    unsigned lower = VK_MIN(census->before_last, now);
    unsigned upper = VK_MAX(census->before_last, now);
    unsigned nearer = VK_MAX(lower, VK_MIN(last, upper));
    bins[VK_MIN(last, nearer)].blips++;
    bins[VK_MAX(last, nearer)].blips--;
    census->before_last = last;
    census->last = now;
}

/* The voltage that has `rank` samples below it. */
static double volts_at(const vk_volt_census *census, uint64_t rank) {
    const bin *at = census->bins;
    for (; rank >= at->count; at++)
        rank -= at->count;
    return at->sum / (double)at->count;
}

/* The samples on the two sides of a threshold. */
typedef struct {
    uint64_t lows, highs;
    int64_t crossings, blips;
    double low, high;
} division;

static bool divide_once(const vk_volt_census *census, double threshold, division *sides) {
    *sides = (division){0};
    for (unsigned i = 0, last = bin_of(threshold); i <= last; i++) {
        sides->lows += census->bins[i].count;
        sides->crossings += census->bins[i].crossings;
        sides->blips += census->bins[i].blips;
    }
    sides->highs = census->count - sides->lows;
    if (!sides->lows || !sides->highs)
        return false;
    sides->low = volts_at(census, sides->lows / 2);
    sides->high = volts_at(census, sides->lows + sides->highs / 2);
    return true;
}

static bool divide(const vk_volt_census *census, double threshold, division *sides) {
    for (int round = 0; round < REFINEMENTS; round++) {
        if (!divide_once(census, threshold, sides))
            return false;
        threshold = (sides->low + sides->high) / 2;
    }
    return true;
}

/* The range of the middle half of `count` samples, from rank `first` on. */
static double spread(const vk_volt_census *census, uint64_t first, uint64_t count) {
    return volts_at(census, first + count - 1 - count / 4) - volts_at(census, first + count / 4);
}

/* Noise can be divided in two as well, but then much of it lies far outside the two levels. */
static bool stays_between_levels(const vk_volt_census *census, const division *sides,
                                 uint64_t left_out) {
    uint64_t under = VK_MIN(VK_MAX(left_out, sides->lows / 20), sides->lows / 2);
    uint64_t over = VK_MIN(VK_MAX(left_out, sides->highs / 20), sides->highs / 2);
    double range = volts_at(census, census->count - 1 - over) - volts_at(census, under);
    return range <= 1.85 * (sides->high - sides->low);
}

/* Hum has no flat levels. A clock with slow edges has none either, but it rises from near 0 V. */
static bool has_sharp_levels(const vk_volt_census *census, const division *sides) {
    double swing = sides->high - sides->low;
    double spreads = spread(census, 0, sides->lows) + spread(census, sides->lows, sides->highs);
    bool rises_from_zero = sides->low > -swing / 4 && sides->low < swing;
    return spreads <= (rises_from_zero ? 0.9 : 0.4) * swing;
}

/* In noise, about every second crossing starts a blip. A signal has few blips, or has them only on
 * the slow edges between long levels, or is a clock with one sample for each level. */
static bool moves_like_signal(const division *sides) {
    bool has_long_levels = 8 * (uint64_t)sides->crossings < VK_MIN(sides->lows, sides->highs);
    if (4 * sides->blips < sides->crossings || has_long_levels)
        return true;
    return 4 * sides->blips > 3 * sides->crossings &&
           sides->high - sides->low >= MIN_FAST_SWING_VOLTS;
}

typedef struct {
    uint64_t spike_samples;
    double min_swing;
    bool from_ground; /* accept only a low near or below 0 V, and a high above it */
} search;

static bool starts_at_ground(const division *sides, uint64_t spike_samples) {
    const double ground_volts = 0.15;
    double swing = sides->high - sides->low;
    /* A few samples above a level that is not 0 V are spikes on a line that stays high. */
    double highest_low = sides->highs <= spike_samples ? fmax(ground_volts, swing / 10)
                                                       : fmax(VK_IDLE_HIGH_VOLTS, swing / 16);
    return sides->low <= highest_low && sides->low < swing && sides->high > swing / 4;
}

static bool is_signal(const vk_volt_census *census, const division *sides, const search *wanted,
                      uint64_t left_out) {
    double swing = sides->high - sides->low;
    bool more_than_spikes = VK_MIN(sides->lows, sides->highs) > wanted->spike_samples;
    if (wanted->from_ground ? !starts_at_ground(sides, wanted->spike_samples) : !more_than_spikes)
        return false;
    if (swing >= CLEAR_SWING_VOLTS)
        return true;
    if (!stays_between_levels(census, sides, left_out))
        return false;
    if (swing >= SMALL_SWING_VOLTS)
        return true;
    bool is_ripple = swing < fmax(fabs(sides->low), fabs(sides->high)) / 6;
    return swing >= wanted->min_swing && !is_ripple && moves_like_signal(sides) &&
           has_sharp_levels(census, sides);
}

static bool find_signal(const vk_volt_census *census, const search *wanted, division *sides) {
    double median = volts_at(census, census->count / 2);
    for (uint64_t left_out = wanted->spike_samples;; left_out /= 2) {
        double bottom = volts_at(census, left_out);
        double top = volts_at(census, census->count - 1 - left_out);
        /* The last two serve when one end still holds spikes. */
        const double starts[] = {(bottom + top) / 2, (bottom + median) / 2, (median + top) / 2};
        for (size_t i = 0; i < VK_COUNT(starts); i++) {
            if (divide(census, starts[i], sides) && is_signal(census, sides, wanted, left_out))
                return true;
        }
        if (!left_out)
            return false;
    }
}

vk_volt_levels vk_volt_levels_of(const vk_volt_census *census, double largest_swing) {
    vk_volt_levels levels = {.lowest = census->lowest, .highest = census->highest};
    if (!census->count)
        return levels;
    levels.low = levels.high = volts_at(census, census->count / 2);
    division sides = {.low = census->lowest, .high = census->highest};
    if (census->count < MIN_SAMPLES || bin_of(census->lowest) == bin_of(census->highest)) {
        levels.switches = sides.high - sides.low >= SMALL_SWING_VOLTS;
    } else {
        uint64_t spikes = VK_MAX(MIN_SPIKE_SAMPLES, VK_MIN(census->count / 100, MAX_SPIKE_SAMPLES));
        search wanted = {VK_MIN(spikes, census->count / 8),
                         fmax(MIN_SWING_VOLTS, largest_swing * MIN_PART_OF_LARGEST_SWING), true};
        levels.switches = find_signal(census, &wanted, &sides);
        wanted.from_ground = false;
        levels.switches = levels.switches || find_signal(census, &wanted, &sides);
    }
    if (levels.switches) {
        levels.low = sides.low;
        levels.high = sides.high;
    }
    return levels;
}
