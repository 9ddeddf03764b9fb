/* Writes the lines before a snapshot's first section. An update keeps the old file's comments, and
 * the words and order of each setting that still holds. */
#include "sim/output/golden/snapshot.h"

/* One line of the new file. */
typedef struct {
    const char *name;
    char *text;
    bool written;
} new_line;

typedef VK_ARRAY(new_line) new_lines;

static bool add_line(new_lines *lines, vk_setting setting, const vk_part *part, const char *path) {
    new_line line = {setting.name, vk_setting_line(setting, part, path), false};
    if (line.text && VK_PUSH(*lines, line))
        return true;
    free(line.text);
    return false;
}

bool vk_stores_level(const vk_setup *settings, const vk_setup *stored) {
    return vk_level_has_pictures(settings->test.level) || vk_setup_has(stored, "compare");
}

static bool is_left_out(const vk_setting *setting, const vk_setup *settings,
                        const vk_setup *stored) {
    if (vk_is_one_of(setting->name, "compare tolerance") && !vk_stores_level(settings, stored))
        return true;
    if (vk_is_one_of(setting->name, "board compare tolerance for"))
        return setting->value != vk_setup_value(settings, setting->name); /* a later one counts */
    return vk_is_one_of(setting->name, "chip input");
}

static bool list_lines(new_lines *lines, const vk_circuit *circuit, const char *path) {
    const vk_setup *settings = &circuit->settings;
    vk_setup stored = vk_snapshot_settings(path);
    vk_setting input = {"input", (char *)vk_setup_value(settings, "input")};
    vk_setting chip = {"chip", (char *)circuit->modules.at[0]->setup.part->name};
    size_t module = 0;
    bool ok = true;
    if (input.value && (vk_setup_has(&stored, "input") || !vk_pairs_with_golden(input.value, path)))
        ok = add_line(lines, input, NULL, path);
    /* The chip is stored even if it was guessed, so that a later guess cannot change the test. */
    if (!settings->module_count)
        ok = ok && add_line(lines, chip, NULL, path);
    for (size_t i = 0; ok && i < settings->given.count; i++) {
        const vk_setting *setting = &settings->given.at[i];
        const vk_part *part = NULL;
        if (vk_is_one_of(setting->name, "module"))
            part = circuit->modules.at[module++]->setup.part;
        ok = is_left_out(setting, settings, &stored) || add_line(lines, *setting, part, path);
    }
    vk_setup_free(&stored);
    return ok;
}

/* The next new line of the same name takes the place of an old one. If they mean the same, the
 * old words stay. Expectations have no order, so each stays where it is. */
static void replace_line(FILE *stream, const char *old, vk_setting setting, new_lines *lines,
                         const char *path) {
    char *meaning = vk_setting_line(setting, NULL, path);
    for (new_line *line = lines->at; line < lines->at + lines->count; line++) {
        bool same = meaning && strcmp(line->text, meaning) == 0;
        if (line->written || strcmp(line->name, setting.name) != 0 ||
            (!same && vk_is_one_of(setting.name, "expect")))
            continue;
        fprintf(stream, "%s\n", same ? old : line->text);
        line->written = true;
        break;
    }
    free(meaning);
}

/* Returns false after the last line of the settings. */
static bool take_old_line(FILE *stream, const char *old, new_lines *lines, const char *path) {
    char *copy = strdup(old);
    const char *name = NULL;
    const char *value = NULL;
    vk_setup one = {0};
    vk_error unused;
    bool goes_on = true;
    if (*old == '#')
        fprintf(stream, "%s\n", old);
    else if (vk_starts_with(old, "vksim-snapshot"))
        fprintf(stream, "vksim-snapshot %d\n", VK_SNAPSHOT_FORMAT);
    else if (copy && vk_split_setting(copy, &name, &value) &&
             vk_read_setting(&one, path, name, value, &unused))
        replace_line(stream, old, one.given.at[0], lines, path);
    else
        goes_on = false;
    vk_setup_free(&one);
    free(copy);
    return goes_on;
}

static bool has_version_line(const char *path) {
    vk_snapshot snapshot = {0};
    vk_error unused;
    if (vk_is_snapshot(path))
        vk_snapshot_open(&snapshot, path, NULL, &unused);
    vk_input_close(&snapshot.input);
    return snapshot.version;
}

/* Drawings begin with "#  ". Any other comment among the records is the user's. */
static void keep_later_comments(FILE *stream, const char *path) {
    vk_input input = {0};
    vk_error unused;
    bool in_records = false;
    bool ok = vk_input_open(&input, path, &unused);
    for (char *line = NULL; ok && vk_input_line(&input, &line, &unused) && line;) {
        line = vk_trim(line);
        in_records |= *line == '[' || vk_is_one_of(line, "end");
        if (in_records && *line == '#' && line[1] && !vk_starts_with(line, "#  "))
            fprintf(stream, "%s\n", line);
    }
    vk_input_close(&input);
}

static void rewrite_old_lines(FILE *stream, new_lines *lines, const char *path) {
    vk_input input = {0};
    vk_error unused;
    bool after_blank = false;
    bool goes_on = vk_input_open(&input, path, &unused);
    for (char *line = NULL; goes_on && vk_input_line(&input, &line, &unused) && line;) {
        line = vk_trim(vk_plain_spaces(line));
        if (after_blank && *line && *line != '[' && !vk_is_one_of(line, "end"))
            fputc('\n', stream);
        after_blank = !*line;
        goes_on = !*line || take_old_line(stream, line, lines, path);
    }
    vk_input_close(&input);
}

bool vk_write_settings(FILE *stream, const vk_circuit *circuit, const char *path, vk_error *error) {
    new_lines lines = {0};
    bool ok = list_lines(&lines, circuit, path);
    bool has_old_lines = ok && has_version_line(path);
    if (has_old_lines)
        rewrite_old_lines(stream, &lines, path);
    else
        fprintf(stream, "vksim-snapshot %d\n", VK_SNAPSHOT_FORMAT);
    for (size_t i = 0; i < lines.count; i++) {
        if (!lines.at[i].written)
            fprintf(stream, "%s\n", lines.at[i].text);
        free(lines.at[i].text);
    }
    free(lines.at);
    if (has_old_lines)
        keep_later_comments(stream, path);
    return ok || VK_NO_MEMORY(error);
}
