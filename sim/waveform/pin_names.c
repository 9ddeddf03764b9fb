/* Finds signals by name: either a name that the user gives, or one of a pin's usual names. */
#include "sim/waveform/guess.h"

#include <ctype.h>
#include <strings.h>

/* A name matches the whole path, or the end of the path after a dot. */
static bool has_name(const vk_signal *signal, const char *name, size_t size, bool any_case) {
    size_t length = strlen(signal->path);
    if (size > length)
        return false;
    const char *tail = signal->path + length - size;
    if (tail != signal->path && tail != signal->name && tail[-1] != '.')
        return false;
    return any_case ? strncasecmp(tail, name, size) == 0 : strncmp(tail, name, size) == 0;
}

/* `name` is a one-bit signal, or one bit of a vector, as in port[3]. */
static uint32_t line_of(const vk_signal *signal, const char *name, bool any_case) {
    if (has_name(signal, name, strlen(name), any_case) && signal->line_count == 1)
        return signal->first_line;
    const char *bracket = strrchr(name, '[');
    if (!bracket)
        return VK_NO_LINE;
    char *end = NULL;
    long index = strtol(bracket + 1, &end, 10);
    if (strcmp(end, "]") != 0 || labs(index) > INT32_MAX ||
        !has_name(signal, name, (size_t)(bracket - name), any_case))
        return VK_NO_LINE;
    long bit = signal->ascending ? signal->right_index - index : index - signal->right_index;
    return bit >= 0 && bit < signal->line_count ? signal->first_line + (uint32_t)bit : VK_NO_LINE;
}

vk_string vk_signal_list(const vk_wave *wave) {
    enum { LISTED = 12 };
    vk_string list = {""};
    for (size_t i = 0; i < wave->signals.count && i < LISTED; i++) {
        const vk_signal *signal = &wave->signals.at[i];
        vk_append(list.text, sizeof list.text, "%s%.32s%s", i ? ", " : "", signal->name,
                  signal->line_count > 1 ? "[n]" : "");
    }
    if (wave->signals.count > LISTED)
        vk_append(list.text, sizeof list.text, " and %zu more, which 'vksim info' lists",
                  wave->signals.count - LISTED);
    return list;
}

/* Some programs show a channel as D3 but store it as 3 or as Channel 3. So in an analyser's file,
 * the names D3 and 3 match all of these. */
static bool find_channel_by_number(const vk_wave *wave, const char *name, uint32_t *line) {
    const char *number = toupper((unsigned char)*name) == 'D' ? name + 1 : name;
    if (!wave->sampled || !isdigit((unsigned char)*number))
        return false;
    for (size_t i = 0; i < wave->signals.count; i++) {
        const vk_signal *signal = &wave->signals.at[i];
        size_t prefix = strcspn(signal->name, "0123456789");
        if (signal->line_count != 1 || strcmp(signal->name + prefix, number) != 0)
            continue;
        vk_short_string letters = vk_format_short("%.*s", (int)VK_MIN(prefix, 16), signal->name);
        if (!prefix || vk_is_one_of(vk_trim(letters.text), "d ch channel channel_")) {
            *line = signal->first_line;
            return true;
        }
    }
    return false;
}

bool vk_line_named(const vk_wave *wave, const char *name, uint32_t *line, vk_error *error) {
    /* Try the exact letter case first. */
    for (int any_case = 0; any_case < 2; any_case++) {
        const vk_signal *found = NULL;
        const vk_signal *other = NULL;
        for (size_t i = 0; i < wave->signals.count; i++) {
            const vk_signal *signal = &wave->signals.at[i];
            uint32_t match = line_of(signal, name, any_case);
            if (match == VK_NO_LINE)
                continue;
            /* A match of the whole path wins over a match of the end of a longer path. */
            bool whole = strcmp(signal->path, name) == 0 && signal->name != signal->path;
            if (!found || whole) {
                found = signal;
                *line = match;
            }
            if (whole)
                return true;
            if (match != *line)
                other = signal;
        }
        if (other && strcmp(other->path, found->path) == 0)
            return VK_FAIL(error, "two signals are called '%s'; rename one, or leave --pins out",
                           name);
        if (other)
            return VK_FAIL(error, "'%s' may be %s or %s; give the whole path", name, found->path,
                           other->path);
        if (found)
            return true;
    }
    if (find_channel_by_number(wave, name, line))
        return true;
    return VK_FAIL(error, "no one-bit signal is called '%s'; the file has %s", name,
                   vk_signal_list(wave).text);
}

/* How well a signal's name matches a usual name. In sio_clk, one word matches. */
enum { NO_MATCH, WORD_MATCH, FULL_MATCH };

static int name_rank(const char *name, const char *usual) {
    vk_short_string copy = vk_format_short("%s", name);
    char *rest = copy.text;
    if (vk_is_one_of(name, usual))
        return FULL_MATCH;
    while (rest) {
        const char *word = strsep(&rest, "_-/ .()");
        if (*word && vk_is_one_of(word, usual))
            return WORD_MATCH;
    }
    return NO_MATCH;
}

static bool is_candidate(const vk_candidates *lines, uint32_t line) {
    for (unsigned i = 0; i < lines->count; i++) {
        if (lines->at[i] == line)
            return true;
    }
    return false;
}

vk_candidates vk_lines_usually_named(const vk_wave *wave, vk_pin pin) {
    static const char *const usual[VK_PINS] = {"stb strobe cs ncs csn ss nss enable",
                                               "clk sclk scl sck clock",
                                               "dio din dat data sda sdio mosi sdi"};
    vk_candidates lines = {.count = 0};
    for (int rank = FULL_MATCH; rank > NO_MATCH; rank--) {
        for (size_t i = 0; i < wave->signals.count && lines.count < VK_MAX_CANDIDATES; i++) {
            const vk_signal *signal = &wave->signals.at[i];
            if (signal->line_count == 1 && name_rank(signal->name, usual[pin]) == rank &&
                !is_candidate(&lines, signal->first_line))
                lines.at[lines.count++] = signal->first_line;
        }
    }
    return lines;
}

vk_string vk_line_name(const vk_wave *wave, uint32_t line) {
    for (size_t i = 0; i < wave->signals.count; i++) {
        const vk_signal *signal = &wave->signals.at[i];
        int64_t bit = (int64_t)line - signal->first_line;
        if (bit < 0 || bit >= signal->line_count)
            continue;
        vk_string name = vk_printable(signal->name);
        uint32_t found = VK_NO_LINE;
        vk_error unused;
        if (signal->line_count > 1)
            vk_append(name.text, sizeof name.text, "[%d]",
                      (int)(signal->right_index + (signal->ascending ? -bit : bit)));
        if (vk_line_named(wave, name.text, &found, &unused) && found == line)
            return name;
        /* The short name does not identify this line, so use the whole path. */
        vk_string path = vk_printable(signal->path);
        const char *bit_suffix = name.text + VK_MIN(strlen(signal->name), strlen(name.text));
        vk_append(path.text, sizeof path.text, "%s", bit_suffix);
        return path;
    }
    return (vk_string){""};
}
