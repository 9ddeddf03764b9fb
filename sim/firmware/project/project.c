#include "sim/firmware/project/project.h"

bool vk_is_project(const char *path) {
    vk_texts tabs = {.count = 0};
    vk_find_files(&tabs, path, VK_TAB_EXTENSIONS, 0, 0);
    bool holds_sketch = tabs.count;
    vk_texts_free(&tabs);
    return holds_sketch || vk_has_extension(path, VK_TAB_EXTENSIONS) ||
           *vk_platformio_file(path).text;
}

/* The rest of CXXFLAGS is meant for this computer's compiler. */
static void take_defines_from_environment(vk_project *project) {
    const char *flags = getenv("CXXFLAGS");
    char *copy = strdup(flags ? flags : "");
    for (char *rest = copy, *word; (word = strsep(&rest, " \t"));) {
        if (strncmp(word, "-D", 2) == 0 && word[2])
            vk_texts_add(&project->defines, "%s", word + 2);
    }
    free(copy);
}

static bool take_settings(vk_project *project, const vk_setup *settings, vk_error *error) {
    for (size_t i = 0; i < settings->given.count; i++) {
        const char *value = settings->given.at[i].value;
        if (vk_is_one_of(settings->given.at[i].name, "define"))
            vk_texts_add(&project->defines, "%s", value);
        if (!vk_is_one_of(settings->given.at[i].name, "lib"))
            continue;
        if (!vk_is_folder(value))
            return VK_FAIL(error, "%s: there is no such library folder", value);
        if (!vk_add_libraries(project, VK_NAMED_LIBRARY, value))
            return VK_FAIL(error, "%s: holds no header, no src folder and no library", value);
    }
    return true;
}

static bool check_size(const vk_project *project, const char *path, vk_error *error) {
    size_t libraries = 0;
    bool failed = project->tabs.failed || project->sources.failed || project->headers.failed ||
                  project->include_folders.failed || project->defines.failed;
    for (vk_library_place place = 0; place < VK_LIBRARY_PLACES; place++) {
        libraries += project->libraries[place].count;
        failed |= project->libraries[place].failed;
    }
    if (project->tabs.count + project->sources.count > VK_MAX_PROJECT_FILES)
        return VK_FAIL(error, "%s: has more than %d source files, which is the most", path,
                       VK_MAX_PROJECT_FILES);
    if (libraries > VK_MAX_LIBRARIES)
        return VK_FAIL(error, "%s: has more than %d libraries to choose from, which is the most",
                       path, VK_MAX_LIBRARIES);
    return !failed || VK_NO_MEMORY(error);
}

bool vk_project_open(vk_project *project, const char *path, const vk_setup *settings,
                     bool only_named, vk_error *error) {
    vk_path below;
    if (!only_named && !vk_is_project(path) && vk_has_project_below(path)) {
        if (!vk_find_project_below(path, &below, error))
            return false;
        path = below.text;
    }
    bool ok = take_settings(project, settings, error);
    if (!only_named)
        project->settings = vk_platformio_file(path);
    ok = ok && (*project->settings.text
                    ? vk_read_platformio(project, vk_setup_value(settings, "mcu"), error)
                    : vk_find_sketch_files(project, path, only_named, error));
    if (ok && !only_named) {
        vk_find_libraries(project);
        take_defines_from_environment(project);
    }
    return ok && check_size(project, path, error) && vk_find_included_headers(project, error);
}

const vk_target *vk_project_target(const vk_project *project, const vk_setup *settings,
                                   vk_error *error) {
    const char *mcu = vk_setup_value(settings, "mcu");
    const char *own = *project->board.text ? project->board.text : "uno";
    const vk_target *target = vk_target_find(mcu ? mcu : own);
    if (!target && mcu)
        vk_error_set(error, "--mcu %s: a sketch can be built for %s", mcu, vk_target_names().text);
    else if (!target)
        vk_error_set(error, "%s: its board '%s' is not offered; give --mcu with one of %s",
                     vk_short_path(project->settings.text).text, own, vk_target_names().text);
    return target;
}

void vk_project_close(vk_project *project) {
    vk_texts_free(&project->tabs);
    vk_texts_free(&project->sources);
    vk_texts_free(&project->headers);
    vk_texts_free(&project->include_folders);
    vk_texts_free(&project->defines);
    for (vk_library_place place = 0; place < VK_LIBRARY_PLACES; place++)
        vk_texts_free(&project->libraries[place]);
}
