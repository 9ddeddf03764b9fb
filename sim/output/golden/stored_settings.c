/* The settings at the top of a snapshot. A board file is named from the snapshot's folder, so that
 * both can move together. */
#include "sim/engine/module_setting.h"
#include "sim/output/golden/snapshot.h"

#include <libgen.h>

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

static void write_board_path(FILE *stream, const char *board, const char *snapshot) {
    char *copy = strdup(snapshot);
    char *folder = copy ? realpath(dirname(copy), NULL) : NULL;
    char *file = realpath(board, NULL);
    fputs("./", stream);
    if (folder && file) {
        size_t common = common_folder_length(folder, file);
        for (const char *at = folder + common; *at; at++)
            fputs(*at == '/' && at[1] ? "../" : "", stream);
        board = file + common + 1;
    }
    fputs(vk_printable(board).text, stream);
    free(copy);
    free(folder);
    free(file);
}

static void write_board(FILE *stream, const char *board, const char *snapshot) {
    if (vk_builtin_board_find(board))
        fputs(board, stream);
    else
        write_board_path(stream, board, snapshot);
}

static void write_module(FILE *stream, const vk_circuit *circuit, unsigned index,
                         const char *snapshot) {
    vk_module_setting module = vk_module_setting_at(&circuit->settings, index);
    fputs("set module ", stream);
    if (vk_module_name_is_chip(module.name))
        fputs(module.name, stream);
    else
        write_board(stream, module.name, snapshot);
    fprintf(stream, ":chip=%s", circuit->modules.at[index]->setup.part->name);
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (*module.signal[pin].text)
            fprintf(stream, ",%s=%s", vk_pin_key(pin), module.signal[pin].text);
    }
    fputc('\n', stream);
}

void vk_write_settings(FILE *stream, const vk_circuit *circuit, const char *path) {
    const vk_setup *settings = &circuit->settings;
    /* The chip is stored even if it was guessed, so that a later guess cannot change the test. */
    if (!settings->module_count)
        fprintf(stream, "set chip %s\n", circuit->modules.at[0]->setup.part->name);
    for (unsigned i = 0; i < settings->module_count; i++)
        write_module(stream, circuit, i, path);
    for (size_t i = 0; i < settings->given.count; i++) {
        const vk_setting *setting = &settings->given.at[i];
        bool board = strcmp(setting->name, "board") == 0;
        bool replaced = board && setting->value != settings->board;
        if (vk_is_one_of(setting->name, "chip module") || replaced)
            continue;
        fprintf(stream, "set %s ", setting->name);
        if (board)
            write_board(stream, setting->value, path);
        else
            fputs(vk_printable(setting->value).text, stream);
        fputc('\n', stream);
    }
}

static bool begins_with_board_file(const char *name, const char *value) {
    vk_module_setting module;
    vk_error unused;
    if (vk_is_one_of(name, "board"))
        return !vk_builtin_board_find(value);
    return vk_is_one_of(name, "module") && vk_module_setting_parse(&module, value, &unused) &&
           !vk_builtin_board_find(module.name) && !vk_module_name_is_chip(module.name);
}

bool vk_read_setting(vk_setup *stored, const char *path, const char *name, const char *value,
                     vk_error *error) {
    char *beside = NULL;
    if (*value != '/' && begins_with_board_file(name, value) &&
        asprintf(&beside, "%.*s%s", (int)(vk_base_name(path) - path), path, value) < 0)
        return VK_NO_MEMORY(error);
    bool ok = vk_setup_set(stored, name, beside ? beside : value, error);
    free(beside);
    return ok;
}
