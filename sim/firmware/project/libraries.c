/* Finds the libraries that a project may use. The build takes those whose headers are included. */
#include "sim/firmware/project/project.h"

vk_path vk_library_sources(const char *library) {
    vk_path sources = vk_path_of("%s/src", library);
    return vk_is_folder(sources.text) ? sources : vk_path_of("%s", library);
}

static vk_texts headers_of(const char *library) {
    vk_texts headers = {.count = 0};
    vk_find_files(&headers, vk_library_sources(library).text, VK_HEADER_EXTENSIONS, 0,
                  VK_MAX_PROJECT_FILES);
    return headers;
}

static bool is_library(const char *folder) {
    vk_texts headers = headers_of(folder);
    bool has_headers = headers.count;
    vk_texts_free(&headers);
    return has_headers || vk_is_folder(vk_path_of("%s/src", folder).text);
}

static bool is_offered_earlier(const vk_project *project, vk_library_place place,
                               const char *header) {
    for (vk_library_place earlier = 0; earlier < place; earlier++) {
        for (size_t i = 0; i < project->libraries[earlier].count; i++) {
            vk_path sources = vk_library_sources(project->libraries[earlier].at[i]);
            if (vk_is_file(vk_path_of("%s/%s", sources.text, header).text))
                return true;
        }
    }
    return false;
}

/* A build prefers the library that is named as the header. Such a library must not take the place
 * of one that the user named, or that the project brings. */
static bool is_overruled(const vk_project *project, vk_library_place place, const char *library) {
    vk_texts headers = headers_of(library);
    bool overruled = false;
    for (size_t i = 0; i < headers.count && !overruled; i++) {
        const char *header = vk_base_name(headers.at[i]);
        vk_path stem = vk_path_of("%.*s", (int)strcspn(header, "."), header);
        overruled = strcasestr(vk_base_name(library), stem.text) &&
                    is_offered_earlier(project, place, header);
    }
    vk_texts_free(&headers);
    return overruled;
}

static bool add_library(vk_project *project, vk_library_place place, const char *folder) {
    vk_path library = vk_real_path(folder);
    if (!vk_is_folder(library.text) || !is_library(library.text))
        return false;
    for (vk_library_place each = 0; each < VK_LIBRARY_PLACES; each++) {
        if (vk_texts_have(&project->libraries[each], library.text))
            return true;
    }
    if (!is_overruled(project, place, library.text))
        vk_texts_add(&project->libraries[place], "%s", library.text);
    return true;
}

static bool add_each_in(vk_project *project, vk_library_place place, const char *folder) {
    vk_texts paths = vk_list_folder(folder);
    bool found = false;
    for (size_t i = 0; i < paths.count && project->libraries[place].count <= VK_MAX_LIBRARIES; i++)
        found |= add_library(project, place, paths.at[i]);
    vk_texts_free(&paths);
    return found;
}

bool vk_add_libraries(vk_project *project, vk_library_place place, const char *folder) {
    return add_library(project, place, folder) || add_each_in(project, place, folder);
}

/* The path after `key`, in one of the IDE's files of settings; "" if it has none. */
static vk_path configured_path(const char *file, const char *key) {
    vk_error unused;
    char *text = vk_read_text(file, 1 << 20, &unused);
    char *value = text ? strstr(text, key) : NULL;
    vk_path path = {""};
    if (value) {
        value += strlen(key);
        value[strcspn(value, "\r\n")] = 0;
        value += strspn(value, " \"'");
        path = vk_path_of("%.*s", (int)strcspn(value, "\"'"), value);
    }
    free(text);
    return path;
}

static vk_path find_sketchbook(void) {
    const char *named = getenv("ARDUINO_DIRECTORIES_USER"); /* arduino-cli's variable */
    const char *home = getenv("HOME");
    if (named || !home)
        return vk_path_of("%s", named ? named : "");
    const vk_path places[] = {
        configured_path(vk_path_of("%s/.arduinoIDE/arduino-cli.yaml", home).text, " user:"),
        configured_path(vk_path_of("%s/.arduino15/preferences.txt", home).text, "sketchbook.path="),
        vk_path_of("%s/Arduino", home),
        vk_path_of("%s/Documents/Arduino", home),
        vk_path_of("%s/sketchbook", home),
    };
    for (size_t i = 0; i < VK_COUNT(places); i++) {
        if (vk_is_folder(places[i].text))
            return places[i];
    }
    return (vk_path){""};
}

/* A library's own example uses that library. */
static void add_enclosing_library(vk_project *project) {
    for (vk_path folder = project->folder; strlen(folder.text) > 1;
         folder = vk_parent(folder.text)) {
        if (vk_is_one_of(vk_base_name(folder.text), "examples example") &&
            add_library(project, VK_OWN_LIBRARY, vk_parent(folder.text).text))
            return;
    }
}

void vk_find_libraries(vk_project *project) {
    static const char *const own_folders[] = {"lib", "libs", "libraries", "../libraries"};
    vk_path sketchbook = find_sketchbook();
    add_enclosing_library(project);
    for (size_t i = 0; i < VK_COUNT(own_folders); i++) {
        vk_path folder = vk_path_of("%s/%s", project->folder.text, own_folders[i]);
        if (!add_each_in(project, VK_OWN_LIBRARY, folder.text))
            add_library(project, VK_OWN_LIBRARY, folder.text);
    }
    if (*sketchbook.text)
        add_each_in(project, VK_SKETCHBOOK, vk_path_of("%s/libraries", sketchbook.text).text);
}

vk_string vk_libraries_among(const vk_project *project, const vk_texts *files) {
    vk_string names = {""};
    for (vk_library_place place = 0; place < VK_LIBRARY_PLACES; place++) {
        for (size_t i = 0; i < project->libraries[place].count; i++) {
            const char *library = project->libraries[place].at[i];
            bool holds_project = vk_is_inside(project->folder.text, library);
            bool used = false;
            for (size_t file = 0; file < files->count; file++)
                used |= vk_is_inside(files->at[file], library) &&
                        !(holds_project && vk_is_inside(files->at[file], project->folder.text));
            if (used)
                vk_append(names.text, sizeof names.text, "%s%s%s", *names.text ? ", " : "",
                          vk_base_name(library), place == VK_SKETCHBOOK ? " (sketchbook)" : "");
        }
    }
    return vk_printable(names.text);
}
