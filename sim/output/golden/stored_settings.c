/* One setting of a snapshot, to and from its line. A file is named from the snapshot's folder, so
 * that both can move together. */
#include "sim/engine/module_setting.h"
#include "sim/output/golden/snapshot.h"

#include <libgen.h>
#include <sys/stat.h>

/* The length of the deepest folder that holds both. The paths are absolute. */
static size_t common_folder_length(const char *folder, const char *file) {
    size_t length = 0;
    for (size_t i = 0; file[i]; i++) {
        if (file[i] == '/' && (folder[i] == '/' || !folder[i]))
            length = i;
        if (folder[i] != file[i])
            break;
    }
    return length;
}

/* To be freed; NULL if it is not there. */
static char *real_folder_of(const char *path) {
    char *copy = strdup(path);
    char *folder = copy ? realpath(dirname(copy), NULL) : NULL;
    free(copy);
    return folder;
}

/* To be freed. A link keeps its own name, since the user may point it elsewhere later. */
static char *absolute_path(const char *path) {
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISLNK(status.st_mode))
        return realpath(path, NULL);
    char *folder = real_folder_of(path);
    char *joined = NULL;
    if (folder && asprintf(&joined, "%s/%s", folder[1] ? folder : "", vk_base_name(path)) < 0)
        joined = NULL;
    free(folder);
    return joined;
}

/* It always begins with a dot, so that a board file cannot be taken for a built-in board. */
static void write_path(FILE *stream, const char *path, const char *snapshot) {
    char *folder = real_folder_of(snapshot);
    char *file = absolute_path(path);
    unsigned levels_up = 0;
    if (folder && file) {
        size_t common = common_folder_length(folder, file);
        for (const char *at = folder + common; *at; at++)
            levels_up += *at == '/' && at[1];
        path = file + common + 1;
    }
    fputs(levels_up ? "" : "./", stream);
    for (unsigned level = 0; level < levels_up; level++)
        fputs("../", stream);
    fputs(vk_printable(path).text, stream);
    free(folder);
    free(file);
}

size_t vk_waveform_stem(const char *path) {
    static const char *const kinds[] = {".vcd", ".csv", ".sr", ".sal", ".dsl", ".kvdat"};
    const char *packing = vk_ends_with(path, ".gz") ? ".gz" : "";
    for (size_t i = 0; i < VK_COUNT(kinds); i++) {
        vk_short_string ending = vk_format_short("%s%s", kinds[i], packing);
        if (vk_ends_with(path, ending.text))
            return strlen(path) - strlen(ending.text);
    }
    return 0;
}

bool vk_pairs_with_golden(const char *input, const char *golden) {
    char *folders[] = {real_folder_of(input), real_folder_of(golden)};
    size_t stem = vk_waveform_stem(vk_base_name(input));
    const char *name = vk_base_name(golden);
    bool pairs = stem && folders[0] && folders[1] && strcmp(folders[0], folders[1]) == 0 &&
                 strncmp(vk_base_name(input), name, stem) == 0 &&
                 strcmp(name + stem, ".golden") == 0;
    free(folders[0]);
    free(folders[1]);
    return pairs;
}

static void write_board(FILE *stream, const char *board, const char *snapshot) {
    if (vk_builtin_board_find(board))
        fputs(board, stream);
    else
        write_path(stream, board, snapshot);
}

static void write_module(FILE *stream, const char *value, const vk_part *part,
                         const char *snapshot) {
    vk_module_setting module;
    vk_error unused; /* the text was checked when it was given */
    vk_module_setting_parse(&module, value, &unused);
    if (vk_module_name_is_chip(module.name))
        fputs(module.name, stream);
    else
        write_board(stream, module.name, snapshot);
    part = part ? part : module.part;
    fprintf(stream, ":chip=%s", part ? part->name : "");
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (*module.signal[pin].text)
            fprintf(stream, ",%s=%s", vk_pin_key(pin), module.signal[pin].text);
    }
}

/* Serial text may be long, and may hold bytes that a line cannot. Its escapes carry those. */
static void write_serial_text(FILE *stream, const char *text) {
    for (const char *at = text; *at; at++) {
        bool plain = (*at > ' ' && *at <= '~') || (*at == ' ' && at != text && at[1]);
        fprintf(stream, plain ? "%c" : "\\x%02x", (unsigned char)*at);
    }
}

char *vk_setting_line(vk_setting setting, const vk_part *part, const char *snapshot) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return NULL;
    fprintf(stream, "%s%s ", vk_is_one_of(setting.name, "input press expect") ? "" : "set ",
            setting.name);
    if (vk_is_one_of(setting.name, "chip"))
        fputs(vk_part_find(setting.value)->name, stream);
    else if (vk_is_one_of(setting.name, "board"))
        write_board(stream, setting.value, snapshot);
    else if (vk_is_one_of(setting.name, "module"))
        write_module(stream, setting.value, part, snapshot);
    else if (vk_is_one_of(setting.name, "serial"))
        write_serial_text(stream, setting.value);
    else if (vk_setting_find(setting.name)->uses & VK_IS_PATH)
        write_path(stream, setting.value, snapshot);
    else
        fputs(vk_printable(setting.value).text, stream);
    fclose(stream);
    return text;
}

static bool begins_with_path(const char *name, const char *value) {
    const vk_setting_info *info = vk_setting_find(name);
    vk_module_setting module;
    vk_error unused;
    if (info && info->uses & VK_IS_PATH)
        return *value;
    if (vk_is_one_of(name, "board"))
        return !vk_builtin_board_find(value);
    return vk_is_one_of(name, "module") && vk_module_setting_parse(&module, value, &unused) &&
           !vk_builtin_board_find(module.name) && !vk_module_name_is_chip(module.name);
}

bool vk_read_setting(vk_setup *stored, const char *path, const char *name, const char *value,
                     vk_error *error) {
    char *beside = NULL;
    if (vk_is_one_of(name, "input") && vk_setup_has(stored, "input"))
        return VK_FAIL(error, "a snapshot has one input; give each its own snapshot");
    if (*value != '/' && begins_with_path(name, value) &&
        asprintf(&beside, "%.*s%s", (int)(vk_base_name(path) - path), path, value) < 0)
        return VK_NO_MEMORY(error);
    bool ok = vk_setup_set(stored, name, beside ? beside : value, error);
    free(beside);
    return ok;
}
