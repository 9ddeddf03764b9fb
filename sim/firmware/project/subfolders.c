/* Many repositories keep their sketch in a subfolder, beside pictures and schematics. */
#include "sim/firmware/project/project.h"

enum { DEPTH = 3, MOST_NAMED = 5 };

static bool is_of_library(const char *below) {
    vk_path parts = vk_path_of("%s", below);
    for (char *rest = parts.text, *part; (part = strsep(&rest, "/"));) {
        if (vk_is_one_of(part, "lib libs libraries examples example"))
            return true;
    }
    return false;
}

static vk_texts projects_below(const char *folder, bool with_libraries) {
    vk_texts files = {.count = 0};
    vk_texts projects = {.count = 0};
    vk_find_files(&files, folder, VK_TAB_EXTENSIONS " ini", DEPTH, VK_MAX_PROJECT_FILES);
    for (size_t i = 0; i < files.count; i++) {
        vk_path project = vk_parent(files.at[i]);
        bool is_sources_of_platformio = vk_has_extension(files.at[i], VK_TAB_EXTENSIONS) &&
                                        *vk_platformio_file(files.at[i]).text;
        if (!is_sources_of_platformio && !vk_texts_have(&projects, project.text) &&
            (with_libraries || !is_of_library(files.at[i] + strlen(folder))) &&
            vk_is_project(project.text))
            vk_texts_add(&projects, "%s", project.text);
    }
    vk_texts_free(&files);
    return projects;
}

bool vk_has_project_below(const char *path) {
    vk_texts projects = projects_below(path, true);
    bool has = projects.count;
    vk_texts_free(&projects);
    return has;
}

bool vk_find_project_below(const char *folder, vk_path *found, vk_error *error) {
    vk_texts projects = projects_below(folder, false);
    vk_string names = {""};
    if (!projects.count)
        projects = projects_below(folder, true);
    for (size_t i = 0; i < VK_MIN(projects.count, MOST_NAMED); i++) {
        const char *below = projects.at[i] + strlen(folder);
        vk_append(names.text, sizeof names.text, "%s%s", i ? ", " : "", below + strspn(below, "/"));
    }
    size_t count = projects.count;
    *found = vk_path_of("%s", count == 1 ? projects.at[0] : "");
    vk_texts_free(&projects);
    return count == 1 || VK_FAIL(error, "%s: holds %zu sketches, so name the folder of one: %s%s",
                                 folder, count, names.text, count > MOST_NAMED ? ", ..." : "");
}
