#include "sim/output/golden/snapshot.h"

#include "sim/base/units.h"

#include <ctype.h>
#include <strings.h>
#include <sys/stat.h>

static const char magic[] = "vksim-snapshot";

#define REJECT(snapshot, error, ...) VK_FAIL_AT_LINE(&(snapshot)->input, error, __VA_ARGS__)

static char *next_word(char **rest) {
    char *word = *rest + strspn(*rest, " \t");
    char *end = word + strcspn(word, " \t");
    *rest = *end ? end + 1 : end;
    *end = 0;
    return word;
}

/* Skips blank lines and comments. */
static bool next_line(vk_input *input, char **line, vk_error *error) {
    do {
        if (!vk_input_line(input, line, error))
            return false;
        *line = *line ? vk_trim(vk_plain_spaces(*line)) : NULL;
    } while (*line && (!**line || **line == '#'));
    return true;
}

bool vk_is_snapshot(const char *path) {
    vk_input input = {0};
    vk_error unused;
    struct stat status;
    /* A look into a pipe would use up its bytes. */
    bool is =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) && vk_input_open(&input, path, &unused);
    vk_short_string head = {""};
    char *line = NULL;
    for (int lines = 0; is && lines < 8 && !vk_starts_with(head.text, magic); lines++) {
        is = next_line(&input, &line, &unused) && line;
        head = vk_format_short("%.20s", is ? line : "");
    }
    vk_input_close(&input);
    return vk_starts_with(head.text, magic);
}

static bool is_setting(const char *line) {
    return vk_starts_with(line, "set") && isspace((unsigned char)line[3]);
}

bool vk_snapshot_has_more_settings(vk_input *input) {
    vk_error unused;
    for (char *line = NULL; next_line(input, &line, &unused) && line;) {
        if (is_setting(line))
            return true;
    }
    return false;
}

static bool store_setting(vk_setup *stored, const char *path, char *rest, vk_error *error) {
    const char *name = next_word(&rest);
    return vk_read_setting(stored, path, name, vk_trim(rest), error);
}

static bool enter_section(vk_snapshot *snapshot, const char *line, vk_error *error) {
    for (size_t module = 0; module < VK_MAX_MODULES; module++) {
        for (vk_section section = 0; section < VK_SECTIONS; section++) {
            if (strcasecmp(line, vk_section_heading(section, module).text) != 0)
                continue;
            snapshot->section = section;
            snapshot->module = module;
            snapshot->sections_seen[module] |= 1U << section;
            return true;
        }
    }
    return REJECT(snapshot, error, "'%.40s' should be a setting, [display], [frames] or [edges]",
                  line);
}

static bool cut_short(vk_snapshot *snapshot, vk_error *error) {
    snapshot->cut_short = true;
    return VK_FAIL(
        error,
        "%s: the snapshot is cut short: its last line should be 'end'; restore it, or write it "
        "again with --update",
        snapshot->input.name.text);
}

bool vk_snapshot_begin(vk_snapshot *snapshot, const char *path, vk_setup *stored, vk_error *error) {
    char *line = NULL;
    uint64_t format = 0;
    if (!next_line(&snapshot->input, &line, error))
        return false;
    if (!line || !vk_is_one_of(next_word(&line), magic))
        return VK_FAIL(error, "%s: a snapshot begins with '%s %d'; start a comment with #",
                       snapshot->input.name.text, magic, VK_SNAPSHOT_FORMAT);
    if (!vk_parse_count(vk_trim(line), VK_SNAPSHOT_FORMAT, &format) || !format)
        return REJECT(snapshot, error,
                      "this vksim reads snapshot format %d, not '%.20s'; a newer one may",
                      VK_SNAPSHOT_FORMAT, line);
    for (;;) {
        if (!next_line(&snapshot->input, &line, error))
            return false;
        if (!line)
            return cut_short(snapshot, error);
        if (!is_setting(line))
            return enter_section(snapshot, line, error);
        if (stored && !store_setting(stored, path, line + 4, error)) {
            vk_input_place(&snapshot->input, snapshot->input.line_start, error);
            return false;
        }
    }
}

static bool read_field(char **rest, const char *name, uint64_t most, uint8_t *value) {
    uint64_t number = 0;
    bool ok = vk_is_one_of(next_word(rest), name) && vk_parse_count(next_word(rest), most, &number);
    *value = (uint8_t)number;
    return ok;
}

static bool read_picture(char *rest, vk_picture *picture) {
    *picture = (vk_picture){.brightness = 0};
    if (!read_field(&rest, "brightness", 8, &picture->brightness) ||
        !read_field(&rest, "grids", VK_MAX_GRIDS, &picture->grids) ||
        !vk_is_one_of(next_word(&rest), "lit") || (picture->brightness && !picture->grids))
        return false;
    for (unsigned grid = 0; *rest; grid++) {
        const char *word = next_word(&rest);
        if (grid == VK_MAX_GRIDS || strlen(word) > 4 ||
            word[strspn(word, "0123456789abcdefABCDEF")])
            return false;
        picture->rows[grid] = (uint16_t)strtoul(word, NULL, 16);
    }
    return true;
}

/* Copies the bytes with single spaces and in lower case, so that frames compare as text. */
static bool read_frame(char *rest, vk_record *record) {
    char *next = record->frame;
    while (*rest) {
        const char *word = next_word(&rest);
        bool byte = strlen(word) == 2 && strspn(word, "0123456789abcdefABCDEF") == 2;
        if ((!byte && strcmp(word, "->") != 0) || next + 4 > record->frame + sizeof record->frame)
            return false;
        if (next != record->frame)
            *next++ = ' ';
        *next++ = (char)tolower((unsigned char)word[0]);
        *next++ = (char)tolower((unsigned char)word[1]);
    }
    *next = 0;
    return next != record->frame;
}

static bool read_edge(char *rest, vk_record *record) {
    vk_error unused;
    if (!vk_parse_time(next_word(&rest), &record->time, &unused))
        return false;
    const char *name = next_word(&rest);
    for (record->pin = 0; record->pin < VK_PINS && !vk_is_one_of(name, vk_pin_name(record->pin));)
        record->pin++;
    rest = vk_trim(rest);
    record->level = *rest == '1';
    return record->pin < VK_PINS && vk_is_one_of(rest, "0 1");
}

static bool read_record(vk_snapshot *snapshot, char *line, vk_record *record, vk_error *error) {
    static const char *const shapes[VK_SECTIONS] = {
        "'at 10ms' or 'picture brightness 8 grids 8 lit 3f 06'",
        "'frame c0 3f' or 'frame 42 -> 00'", "'edge 10us CLK 0'"};
    const char *word = next_word(&line);
    vk_error unused;
    bool ok = false;
    record->present = !vk_is_one_of(word, "at");
    record->blur = vk_is_one_of(word, "blur");
    if (snapshot->section == VK_COMPARE_DISPLAY && !record->present)
        ok = vk_parse_time(vk_trim(line), &record->time, &unused);
    else if (snapshot->section == VK_COMPARE_DISPLAY)
        ok = vk_is_one_of(word, "picture blur") && read_picture(line, &record->picture);
    else if (snapshot->section == VK_COMPARE_FRAMES)
        ok = vk_is_one_of(word, "frame") && read_frame(line, record);
    else
        ok = vk_is_one_of(word, "edge") && read_edge(line, record);
    return ok || REJECT(snapshot, error, "this line should be like %s", shapes[snapshot->section]);
}

bool vk_snapshot_next(vk_snapshot *snapshot, vk_section section, size_t module, vk_record *record,
                      vk_error *error) {
    for (char *line = NULL; !snapshot->ended;) {
        if (!next_line(&snapshot->input, &line, error))
            return false;
        if (!line)
            return cut_short(snapshot, error);
        snapshot->ended = vk_is_one_of(line, "end");
        if (snapshot->ended) {
            if (!next_line(&snapshot->input, &line, error))
                return false;
            if (line)
                return REJECT(snapshot, error, "nothing may follow the line 'end'");
            break;
        }
        bool heading = *line == '[';
        if (heading ? !enter_section(snapshot, line, error)
                    : !read_record(snapshot, line, record, error))
            return false;
        if (!heading && record->present && snapshot->section == section &&
            snapshot->module == module)
            return true;
    }
    record->present = false;
    if (!snapshot->sections_seen[module])
        return VK_FAIL(
            error, "%s: the snapshot holds nothing for module %zu; write it again with --update",
            snapshot->input.name.text, module + 1);
    return snapshot->sections_seen[module] >> section & 1 ||
           VK_FAIL(error, "%s: the snapshot holds no %s; write it with '--compare %s --update'",
                   snapshot->input.name.text, vk_section_names[section], vk_section_names[section]);
}
