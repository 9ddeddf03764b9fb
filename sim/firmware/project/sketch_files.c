/* Which files make up a sketch. The IDE takes everything in a folder with the sketch's name. But a
 * download is often in a folder of another name, and one folder may hold several sketches. */
#include "sim/firmware/project/project.h"

#include <regex.h>

enum { SOURCE_DEPTH = 16 };

static bool defines_setup(const char *tab) {
    static const char definition[] = "^[^/]*void[^(;]*[[:space:]]setup[[:space:]]*\\([^;]*(\\{|$)";
    vk_error unused;
    regex_t pattern;
    char *text = vk_read_text(tab, VK_MAX_SOURCE_BYTES, &unused);
    bool defines = false;
    if (text && regcomp(&pattern, definition, REG_EXTENDED | REG_NEWLINE | REG_NOSUB) == 0) {
        defines = regexec(&pattern, text, 0, NULL, 0) == 0;
        regfree(&pattern);
    }
    free(text);
    return defines;
}

static vk_path without_extension(const char *path) {
    const char *dot = strrchr(vk_base_name(path), '.');
    return vk_path_of("%.*s", (int)(dot ? (size_t)(dot - path) : strlen(path)), path);
}

static bool is_named_as_folder(const char *tab) {
    return strcmp(vk_base_name(without_extension(tab).text), vk_base_name(vk_parent(tab).text)) ==
           0;
}

static bool choose_main_tab(vk_project *project, const char *path, const vk_texts *tabs,
                            const vk_texts *sketches, vk_error *error) {
    vk_string names = {""};
    if (!tabs->count)
        return VK_FAIL(error, "%s: this folder holds no .ino file", path);
    const char *chosen = sketches->count ? sketches->at[0] : tabs->at[0];
    for (size_t i = 0; i < tabs->count; i++)
        chosen = is_named_as_folder(tabs->at[i]) ? tabs->at[i] : chosen;
    vk_texts_add(&project->tabs, "%s", chosen);
    if (sketches->count < 2 || is_named_as_folder(chosen))
        return true;
    for (size_t i = 0; i < sketches->count; i++)
        vk_append(names.text, sizeof names.text, "%s%s", i ? ", " : "",
                  vk_base_name(sketches->at[i]));
    return VK_FAIL(error, "%s: holds %zu sketches, so name one of them: %s", path, sketches->count,
                   names.text);
}

/* Adds the files of the project's folder that a file includes by name. */
static bool add_included(vk_texts *headers, const vk_project *project, const char *file,
                         vk_error *error) {
    char *text = vk_read_text(file, VK_MAX_SOURCE_BYTES, error);
    for (char *at = text; at && (at = strstr(at, "include"));) {
        at += strlen("include");
        at += strspn(at, " \t");
        if (*at != '"' && *at != '<')
            continue;
        vk_path name = vk_path_of("%.*s", (int)strcspn(at + 1, "\">\n"), at + 1);
        if (!vk_texts_have(headers, name.text) && *name.text != '/' &&
            vk_is_file(vk_path_of("%s/%s", project->folder.text, name.text).text))
            vk_texts_add(headers, "%s", name.text);
    }
    bool ok = text;
    free(text);
    return ok;
}

bool vk_find_included_headers(vk_project *project, vk_error *error) {
    for (size_t i = 0; i < project->tabs.count; i++) {
        if (!add_included(&project->headers, project, project->tabs.at[i], error))
            return false;
    }
    return true;
}

/* Among strangers, a source file belongs to the sketch only if its header is included. */
static bool add_sources_of_headers(vk_project *project, vk_error *error) {
    static const char *const extensions[] = {"cpp", "c"};
    vk_texts headers = {.count = 0};
    bool ok = true;
    for (size_t i = 0; ok && i < project->tabs.count; i++)
        ok = add_included(&headers, project, project->tabs.at[i], error);
    for (size_t i = 0; ok && i < headers.count && i <= VK_MAX_PROJECT_FILES; i++) {
        vk_path header = vk_path_of("%s/%s", project->folder.text, headers.at[i]);
        ok = add_included(&headers, project, header.text, error);
        for (size_t kind = 0; ok && kind < VK_COUNT(extensions); kind++) {
            vk_path source = vk_real_path(
                vk_path_of("%s.%s", without_extension(header.text).text, extensions[kind]).text);
            if (!vk_has_extension(header.text, VK_HEADER_EXTENSIONS) || !vk_is_file(source.text) ||
                vk_texts_have(&project->sources, source.text))
                continue;
            vk_texts_add(&project->sources, "%s", source.text);
            ok = add_included(&headers, project, source.text, error);
        }
    }
    vk_texts_free(&headers);
    return ok;
}

static void add_other_tabs(vk_project *project, const vk_texts *tabs) {
    for (size_t i = 0; i < tabs->count; i++) {
        if (!vk_texts_have(&project->tabs, tabs->at[i]))
            vk_texts_add(&project->tabs, "%s", tabs->at[i]);
    }
}

static void add_whole_folder(vk_project *project, const vk_texts *tabs) {
    add_other_tabs(project, tabs);
    vk_find_files(&project->sources, project->folder.text, VK_SOURCE_EXTENSIONS, 0,
                  VK_MAX_PROJECT_FILES);
    vk_find_files(&project->sources, vk_path_of("%s/src", project->folder.text).text,
                  VK_SOURCE_EXTENSIONS, SOURCE_DEPTH, VK_MAX_PROJECT_FILES);
}

bool vk_find_sketch_files(vk_project *project, const char *path, bool only_named, vk_error *error) {
    bool is_folder = vk_is_folder(path);
    vk_texts tabs = {.count = 0};
    vk_texts sketches = {.count = 0}; /* the tabs that have a setup() */
    if (!is_folder && !vk_is_file(path))
        return VK_FAIL(error, "%s: there is no such sketch", path);
    project->folder = vk_real_path(is_folder ? path : vk_parent(path).text);
    vk_find_files(&tabs, project->folder.text, VK_TAB_EXTENSIONS, 0, VK_MAX_PROJECT_FILES);
    for (size_t i = 0; i < tabs.count && !only_named; i++) {
        if (defines_setup(tabs.at[i]))
            vk_texts_add(&sketches, "%s", tabs.at[i]);
    }
    vk_path given = vk_path_of("%s/%s", project->folder.text, vk_base_name(path));
    /* As in the IDE, any tab opens the whole sketch. */
    is_folder |= sketches.count == 1 && is_named_as_folder(sketches.at[0]);
    if (!is_folder)
        vk_texts_add(&project->tabs, "%s", given.text);
    bool ok = (!is_folder || choose_main_tab(project, path, &tabs, &sketches, error)) &&
              (project->tabs.count || VK_NO_MEMORY(error));
    bool has_own_folder = ok && is_named_as_folder(project->tabs.at[0]);
    if (has_own_folder || (ok && is_folder && sketches.count == 1)) {
        add_whole_folder(project, &tabs);
    } else if (ok && !only_named) {
        if (sketches.count == 1 && vk_texts_have(&sketches, given.text))
            add_other_tabs(project, &tabs);
        ok = add_sources_of_headers(project, error);
    }
    vk_texts_free(&tabs);
    vk_texts_free(&sketches);
    return ok;
}
