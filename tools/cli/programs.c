#include "tools/cli/programs.h"

#include "sim/engine/settings.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static const vk_program programs[] = {
    {"view", "vksim-view", "SDL2", 0},
    {"demo", "vksim-view", "SDL2", 0},
    {"sketch", "vksim-sketch", "libelf and libdw", VK_FOR_SKETCH},
    {"avr", "vksim-avr", "libsimavr, libelf and libdw", VK_FOR_AVR},
    {"lockstep", "vksim-lockstep", "Verilator", 0},
};

const vk_program *vk_program_of_command(const char *command) {
    for (size_t i = 0; i < VK_COUNT(programs); i++) {
        if (vk_is_one_of(command, programs[i].command))
            return &programs[i];
    }
    return NULL;
}

static bool is_sketch_name(const char *name) {
    return vk_ends_with(name, ".ino") || vk_ends_with(name, ".pde");
}

static bool holds_sketch(const char *path) {
    DIR *folder = opendir(path);
    bool holds = false;
    for (const struct dirent *entry; folder && !holds && (entry = readdir(folder));)
        holds = is_sketch_name(entry->d_name);
    if (folder)
        closedir(folder);
    return holds;
}

static bool is_elf(const char *path) {
    struct stat status;
    char head[4] = "";
    /* A look into a pipe would use up its bytes. */
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file)
        return false;
    bool is = fread(head, 1, sizeof head, file) == sizeof head && memcmp(head, "\177ELF", 4) == 0;
    fclose(file);
    return is;
}

const vk_program *vk_program_of_input(const char *path) {
    if (is_sketch_name(path) || holds_sketch(path))
        return vk_program_of_command("sketch");
    return vk_ends_with(path, ".hex") || is_elf(path) ? vk_program_of_command("avr") : NULL;
}

char *vk_program_path(const vk_program *program, vk_error *error) {
    char *path = vk_beside_program(program->file);
    if (path && access(path, X_OK) == 0)
        return path;
    free(path);
    vk_error_set(error,
                 "'%s' needs the program %s, which was not built; install %s and build again",
                 program->command, program->file, program->needs);
    return NULL;
}

void vk_hand_over(const vk_program *program, char **arguments, vk_error *error) {
    char *given = arguments[0];
    char *path = vk_program_path(program, error);
    if (!path)
        return;
    arguments[0] = path;
    execv(path, arguments);
    vk_error_set(error, "%s: cannot run: %s", path, strerror(errno));
    arguments[0] = given;
    free(path);
}

char *vk_beside_program(const char *name) {
    char *self = realpath("/proc/self/exe", NULL);
    char *path = NULL;
    if (!self || asprintf(&path, "%.*s%s", (int)(vk_base_name(self) - self), self, name) < 0)
        path = NULL;
    free(self);
    return path;
}
