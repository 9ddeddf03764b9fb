/* Signals by name: the user's, and the usual ones. */
#include "sim/waveform/guess.h"

#include <ctype.h>
#include <strings.h>

/* The whole path, or a tail of it that begins after a dot. */
static bool has_name(const vk_signal *signal, const char *name, size_t size, bool any_case) {
    size_t length = strlen(signal->path);
    if (size > length)
        return false;
    const char *tail = signal->path + length - size;
    return (tail == signal->path || tail == signal->name || tail[-1] == '.') &&
           (any_case ? strncasecmp : strncmp)(tail, name, size) == 0;
}

static uint32_t line_of(const vk_signal *signal, const char *name, bool any_case) {
    if (has_name(signal, name, strlen(name), any_case) && signal->line_count == 1)
        return signal->first_line;
    const char *bracket = strrchr(name, '[');
    char *end = NULL;
    long index = bracket ? strtol(bracket + 1, &end, 10) : 0;
    if (!bracket || strcmp(end, "]") != 0 || labs(index) > INT32_MAX ||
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

bool vk_line_named(const vk_wave *wave, const char *name, uint32_t *line, vk_error *error) {
    for (int any_case = 0; any_case < 2; any_case++) {
        const vk_signal *found = NULL;
        const vk_signal *other = NULL;
        for (size_t i = 0; i < wave->signals.count; i++) {
            const vk_signal *signal = &wave->signals.at[i];
            uint32_t match = line_of(signal, name, any_case);
            if (match == VK_NO_LINE)
                continue;
            /* A whole path wins over the tails of longer ones. */
            bool whole = strcmp(signal->path, name) == 0 && signal->name != signal->path;
            if (!found || whole) {
                found = signal;
                *line = match;
            }
            if (whole)
                return true;
            other = match != *line ? signal : other;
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
    /* Programs that show a channel as D3 store it as 3 or as Channel 3. */
    const char *number = name + strcspn(name, "0123456789");
    for (size_t i = 0; i < wave->signals.count && wave->sampled && *number && number - name <= 1;
         i++) {
        const vk_signal *signal = &wave->signals.at[i];
        size_t prefix = strcspn(signal->name, "0123456789");
        vk_short_string letters = vk_format_short("%.*s", (int)VK_MIN(prefix, 16), signal->name);
        if (strcmp(signal->name + prefix, number) == 0 && signal->line_count == 1 &&
            (number == name || toupper((unsigned char)*name) == 'D') &&
            (!prefix || vk_is_one_of(vk_trim(letters.text), "d ch channel channel_"))) {
            *line = signal->first_line;
            return true;
        }
    }
    return VK_FAIL(error, "no one-bit signal is called '%s'; the file has %s", name,
                   vk_signal_list(wave).text);
}

/* 2 for the name itself, 1 for a word of it, as in sio_clk. */
static int name_rank(const char *name, const char *usual) {
    vk_short_string copy = vk_format_short("%s", name);
    char *rest = copy.text;
    if (vk_is_one_of(name, usual))
        return 2;
    for (const char *word; (word = strsep(&rest, "_-/ .()"));) {
        if (*word && vk_is_one_of(word, usual))
            return 1;
    }
    return 0;
}

vk_candidates vk_lines_usually_named(const vk_wave *wave, vk_pin pin) {
    static const char *const usual[VK_PINS] = {"stb strobe cs ncs csn ss nss enable",
                                               "clk sclk scl sck clock",
                                               "dio din dat data sda sdio mosi sdi"};
    vk_candidates lines = {.count = 0};
    for (int rank = 2; rank > 0; rank--) {
        for (size_t i = 0; i < wave->signals.count && lines.count < VK_MAX_CANDIDATES; i++) {
            const vk_signal *signal = &wave->signals.at[i];
            bool fresh = signal->line_count == 1 && name_rank(signal->name, usual[pin]) == rank;
            for (unsigned known = 0; fresh && known < lines.count; known++)
                fresh = lines.at[known] != signal->first_line;
            if (fresh)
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
        vk_string path = vk_printable(signal->path);
        vk_append(path.text, sizeof path.text, "%s",
                  name.text + VK_MIN(strlen(signal->name), strlen(name.text)));
        return path;
    }
    return (vk_string){""};
}
