/* Chooses the thresholds that turn a table's voltages into levels. */
#include "sim/waveform/formats/csv.h"

#include <math.h>

/* As a fraction of the swing, on each side of the threshold. */
#define HYSTERESIS 0.1

static double middle_of(vk_volt_levels levels) {
    return levels.low / 2 + levels.high / 2;
}

static void set_threshold(vk_column *column, double threshold) {
    vk_volt_levels levels = column->volts;
    bool between_levels = levels.low < threshold && threshold < levels.high;
    double low = between_levels ? levels.low : levels.lowest;
    double high = between_levels ? levels.high : levels.highest;
    /* A threshold near one level leaves less room for hysteresis. */
    double room = fmin(high - threshold, threshold - low) / 2;
    double margin = fmax(0, fmin(HYSTERESIS * (high - low), room));
    column->falls_at = threshold - margin;
    column->rises_at = threshold + margin;
}

static vk_short_string volts_text(double volts) {
    double size = fabs(volts);
    if (size >= 100)
        return vk_format_short("%.6g V", round(volts));
    return vk_format_short(size >= 0.1 ? "%.2f V" : "%.3f V", volts);
}

static void find_levels(vk_csv *csv) {
    const double largest_logic_swing = 7; /* a column with more holds some other number */
    vk_column *end = csv->columns + csv->column_count;
    double largest = 0;
    for (vk_column *column = csv->columns; column < end; column++) {
        if (column->census)
            column->volts = vk_volt_levels_of(column->census, 0);
        if (column->volts.high - column->volts.low <= largest_logic_swing)
            largest = fmax(largest, column->volts.high - column->volts.low);
    }
    for (vk_column *column = csv->columns; column < end; column++) {
        if (column->volts.switches)
            column->volts = vk_volt_levels_of(column->census, largest);
    }
}

/* A channel that does not switch is judged by the lowest threshold of those that do. */
static double steady_threshold(const vk_csv *csv) {
    double threshold = VK_IDLE_HIGH_VOLTS;
    for (size_t i = 0; i < csv->column_count; i++) {
        vk_volt_levels levels = csv->columns[i].volts;
        bool above_ground = middle_of(levels) > (levels.high - levels.low) / 4;
        if (levels.switches && above_ground)
            threshold = fmin(threshold, middle_of(levels));
    }
    return threshold;
}

/* Returns the choice as text. */
static vk_short_string choose_threshold(vk_column *column, double steady_high_above) {
    vk_volt_levels levels = column->volts;
    if (levels.switches) {
        set_threshold(column, middle_of(levels));
        return volts_text(middle_of(levels));
    }
    bool high = levels.low > steady_high_above;
    column->falls_at = column->rises_at = high ? -INFINITY : INFINITY;
    return vk_format_short("always %s", high ? "high" : "low");
}

void vk_csv_set_thresholds(const vk_wave *wave, vk_csv *csv, vk_string *summary) {
    enum { MAX_LIST_BYTES = 300 };
    find_levels(csv);
    double steady_high_above = steady_threshold(csv);
    vk_string list = {""};
    size_t not_listed = 0;
    for (vk_column *column = csv->columns; column < csv->columns + csv->column_count; column++) {
        if (!column->census)
            continue;
        if (wave->hints.has_threshold) {
            set_threshold(column, wave->hints.threshold);
            continue;
        }
        vk_short_string choice = choose_threshold(column, steady_high_above);
        if (strlen(list.text) < MAX_LIST_BYTES)
            vk_append(list.text, sizeof list.text, "%s%.40s %s", *list.text ? ", " : "",
                      wave->signals.at[column->line].name, choice.text);
        else
            not_listed++;
    }
    if (not_listed)
        vk_append(list.text, sizeof list.text, " and %zu more", not_listed);
    vk_make_printable(list.text); /* a name may have been cut inside a character */
    if (*list.text)
        vk_append(summary->text, sizeof summary->text,
                  "threshold found from the levels: %s (--threshold sets it)", list.text);
}
