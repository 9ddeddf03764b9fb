#include "sim/output/golden/snapshot.h"

#include "sim/base/units.h"
#include "sim/engine/test_settings.h"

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

/* The commonest lines of a test that is written by hand need no "set". */
bool vk_split_setting(char *line, const char **name, const char **value) {
    vk_short_string first = vk_format_short("%.*s", (int)VK_MIN(strcspn(line, " \t"), 16), line);
    if (!vk_is_one_of(first.text, "set input press expect"))
        return false;
    if (vk_is_one_of(first.text, "set"))
        next_word(&line);
    *name = next_word(&line);
    *value = vk_trim(line);
    return true;
}

bool vk_snapshot_has_more_settings(vk_input *input) {
    vk_error unused;
    const char *name = NULL;
    const char *value = NULL;
    for (char *line = NULL; next_line(input, &line, &unused) && line;) {
        if (vk_split_setting(line, &name, &value))
            return true;
    }
    return false;
}

static bool enter_section(vk_snapshot *snapshot, const char *line, vk_error *error) {
    for (size_t module = 0; module < VK_MAX_MODULES; module++) {
        for (vk_compare_level section = 0; section < VK_COMPARE_LEVELS; section++) {
            if (strcasecmp(line, vk_section_heading(section, module).text) != 0)
                continue;
            snapshot->section = section;
            snapshot->module = module;
            snapshot->modules[module].sections |= 1U << section;
            return true;
        }
    }
    return REJECT(snapshot, error,
                  "'%.40s' should be a setting, as 'set board qyf'; a section, as [timeline], "
                  "[display], [frames] or [edges]; or 'end'",
                  line);
}

static bool take_end(vk_snapshot *snapshot, vk_error *error) {
    char *line = NULL;
    snapshot->ended = true;
    return next_line(&snapshot->input, &line, error) &&
           (!line || REJECT(snapshot, error, "nothing may follow the line 'end'"));
}

static bool cut_short(vk_snapshot *snapshot, vk_error *error) {
    snapshot->cut_short = true;
    return VK_FAIL(
        error,
        "%s: the snapshot is cut short: its last line should be 'end'; add that line if you wrote "
        "the file, or else restore it or write it again with --update",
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
                      "this vksim reads snapshot format 1 to %d, not '%.20s'; a newer one may",
                      VK_SNAPSHOT_FORMAT, line);
    snapshot->version = (unsigned)format;
    for (const char *name = NULL, *value = NULL;;) {
        if (!next_line(&snapshot->input, &line, error))
            return false;
        if (!line)
            return cut_short(snapshot, error);
        if (vk_is_one_of(line, "end") && snapshot->version == 1)
            return REJECT(snapshot, error, "a snapshot with no section must begin with '%s 2'",
                          magic);
        if (vk_is_one_of(line, "end"))
            return take_end(snapshot, error);
        if (!vk_split_setting(line, &name, &value))
            return enter_section(snapshot, line, error);
        if (stored && !vk_read_setting(stored, path, name, value, error)) {
            vk_input_place(&snapshot->input, snapshot->input.line_start, error);
            return false;
        }
    }
}

bool vk_snapshot_open(vk_snapshot *snapshot, const char *path, vk_setup *stored, vk_error *error) {
    return vk_input_open(&snapshot->input, path, error) &&
           vk_snapshot_begin(snapshot, path, stored, error);
}

vk_setup vk_snapshot_settings(const char *path) {
    vk_snapshot snapshot = {0};
    vk_setup stored = {0};
    vk_error unused;
    if (vk_is_snapshot(path))
        vk_snapshot_open(&snapshot, path, &stored, &unused);
    vk_input_close(&snapshot.input);
    return stored;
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
    if (!vk_parse_time(next_word(&rest), &record->shown.start, &unused))
        return false;
    const char *name = next_word(&rest);
    for (record->pin = 0; record->pin < VK_PINS && !vk_is_one_of(name, vk_pin_name(record->pin));)
        record->pin++;
    rest = vk_trim(rest);
    record->level = *rest == '1';
    return record->pin < VK_PINS && vk_is_one_of(rest, "0 1");
}

/* "10ms", or "10ms busy 1ms". A time may have a space before its unit. */
static bool read_times(char *rest, vk_shown *shown) {
    vk_error unused;
    char *busy = strstr(rest, "busy");
    if (busy) {
        *busy = 0;
        if (!vk_parse_time(vk_trim(busy + strlen("busy")), &shown->busy, &unused))
            return false;
    }
    return vk_parse_time(vk_trim(rest), &shown->start, &unused);
}

/* "read", or "read until 2s". */
static bool read_key_reads(char *rest, vk_stored_module *module) {
    vk_error unused;
    module->reads_keys = vk_is_one_of(next_word(&rest), "read");
    return module->reads_keys &&
           (!*rest || (vk_is_one_of(next_word(&rest), "until") &&
                       vk_parse_time(vk_trim(rest), &module->last_read, &unused)));
}

/* Lines that are no record themselves leave `present` false. */
static bool parse_line(vk_snapshot *snapshot, char *line, vk_record *record) {
    vk_stored_module *module = &snapshot->modules[snapshot->module];
    vk_compare_level section = snapshot->section;
    const char *word = next_word(&line);
    vk_error unused;
    record->present = false;
    if (section == VK_COMPARE_FRAMES && vk_is_one_of(word, "frame")) {
        module->reads_keys |= strstr(line, "->") != NULL;
        return record->present = read_frame(line, record);
    }
    if (section == VK_COMPARE_EDGES)
        return record->present = vk_is_one_of(word, "edge") && read_edge(line, record);
    if (vk_is_one_of(word, "at"))
        return read_times(line, &record->shown);
    if (section == VK_COMPARE_TIMED && vk_is_one_of(word, "until"))
        return vk_parse_time(vk_trim(line), &module->until, &unused);
    if (section == VK_COMPARE_TIMED && vk_is_one_of(word, "loop"))
        return vk_parse_time(vk_trim(line), &module->loop_period, &unused);
    if (section == VK_COMPARE_TIMED && vk_is_one_of(word, "keys"))
        return read_key_reads(line, module);
    record->shown.blur = vk_is_one_of(word, vk_picture_keyword(section, true));
    bool is_picture = record->shown.blur || vk_is_one_of(word, vk_picture_keyword(section, false));
    return record->present = vk_level_has_pictures(section) && is_picture &&
                             read_picture(line, &record->shown.picture);
}

static bool read_record(vk_snapshot *snapshot, char *line, vk_record *record, vk_error *error) {
    static const char *const shapes[VK_COMPARE_LEVELS] = {
        "'at 10ms' or 'picture brightness 8 grids 8 lit 3f 06'",
        "'at 10ms', 'seen brightness 8 grids 8 lit 3f 06', 'keys read' or 'until 2s'",
        "'frame c0 3f' or 'frame 42 -> 00'", "'edge 10us CLK 0'"};
    const char *name = NULL;
    const char *value = NULL;
    if (parse_line(snapshot, line, record))
        return true;
    if (vk_split_setting(line, &name, &value))
        return REJECT(snapshot, error, "settings must come before the first section");
    return REJECT(snapshot, error, "this line should be like %s", shapes[snapshot->section]);
}

bool vk_snapshot_next(vk_snapshot *snapshot, vk_compare_level section, size_t module,
                      vk_record *record, vk_error *error) {
    vk_record other = {.present = false}; /* so that other sections leave no time in `record` */
    for (char *line = NULL; !snapshot->ended;) {
        bool wanted = snapshot->section == section && snapshot->module == module;
        if (!next_line(&snapshot->input, &line, error))
            return false;
        if (!line)
            return cut_short(snapshot, error);
        if (*line == '[' || vk_is_one_of(line, "end")) {
            if (*line == '[' ? !enter_section(snapshot, line, error) : !take_end(snapshot, error))
                return false;
        } else if (!read_record(snapshot, line, wanted ? record : &other, error)) {
            return false;
        } else if (wanted && record->present) {
            return true;
        }
    }
    record->present = false;
    if (!snapshot->modules[module].sections)
        return VK_FAIL(
            error, "%s: the snapshot holds nothing for module %zu; write it again with --update",
            snapshot->input.name.text, module + 1);
    return snapshot->modules[module].sections >> section & 1 ||
           VK_FAIL(error, "%s: the snapshot holds no %s; write it with '--compare %s --update'",
                   snapshot->input.name.text, vk_section_names[section], vk_level_names[section]);
}
