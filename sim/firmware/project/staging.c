/* arduino-builder compiles all that is in a sketch's folder, copies it first, and stops at any
 * library that it dislikes. So it gets a folder of its own, with just the project's files. Each
 * source there only includes the real one, so errors and findings name the user's own files. */
#include "sim/firmware/project/build.h"

#include <errno.h>
#include <unistd.h>

static bool link_into(const char *folder, const char *target) {
    return symlink(target, vk_path_of("%s/%s", folder, vk_base_name(target)).text) == 0;
}

static bool write_text(const char *path, const char *text) {
    FILE *stream = vk_make_folder(vk_parent(path).text) ? fopen(path, "we") : NULL;
    if (!stream)
        return false;
    fputs(text, stream);
    return fclose(stream) == 0;
}

static bool write_include(const char *path, const char *target) {
    const char *quotes = strchr(target, '"') ? "<>" : "\"\"";
    return write_text(path, vk_path_of("#include %c%s%c\n", quotes[0], target, quotes[1]).text);
}

static bool stage_sketch(const vk_project *project, const char *folder, vk_path *main_tab) {
    bool ok = vk_make_folder(folder);
    *main_tab = vk_path_of("%s/%s", folder,
                           project->tabs.count ? vk_base_name(project->tabs.at[0]) : "project.ino");
    if (!project->tabs.count)
        ok = ok && write_text(main_tab->text, "\n");
    for (size_t i = 0; ok && i < project->tabs.count; i++)
        ok = link_into(folder, project->tabs.at[i]);
    for (size_t i = 0; ok && i < project->sources.count; i++) {
        const char *source = project->sources.at[i];
        bool is_beside_tabs = strcmp(vk_parent(source).text, project->folder.text) == 0;
        vk_path staged = is_beside_tabs
                             ? vk_path_of("%s/%s", folder, vk_base_name(source))
                             : vk_path_of("%s/src/%04zu-%s", folder, i, vk_base_name(source));
        ok = write_include(staged.text, source);
    }
    for (size_t i = 0; ok && i < project->headers.count; i++) {
        const char *name = project->headers.at[i];
        if (vk_has_extension(name, VK_HEADER_EXTENSIONS) && !strstr(name, ".."))
            ok = write_include(vk_path_of("%s/%s", folder, name).text,
                               vk_path_of("%s/%s", project->folder.text, name).text);
    }
    return ok;
}

/* Of the library's own properties, only those that change a build are kept. */
static bool write_properties(const char *folder, const char *library) {
    vk_error unused;
    char *own = vk_read_text(vk_path_of("%s/library.properties", library).text, 1 << 20, &unused);
    vk_path text =
        vk_path_of("name=%s\nversion=0\nauthor=-\nmaintainer=-\nsentence=-\nparagraph=-\n"
                   "category=Other\nurl=-\narchitectures=*\n",
                   vk_base_name(folder));
    for (char *rest = own, *line; (line = strsep(&rest, "\r\n"));) {
        if (vk_starts_with(line, "architectures=") || vk_starts_with(line, "dot_a_linkage="))
            vk_append(text.text, sizeof text.text, "%.200s\n", line);
    }
    free(own);
    return write_text(vk_path_of("%s/library.properties", folder).text, text.text);
}

static bool stage_library(const char *libraries, const char *library) {
    vk_path folder = vk_path_of("%s/%s", libraries, vk_base_name(library));
    vk_path sources = vk_library_sources(library);
    if (vk_is_folder(folder.text)) /* the first of that name is taken */
        return true;
    bool ok = vk_make_folder(folder.text) && write_properties(folder.text, library);
    if (strcmp(sources.text, library) != 0)
        return ok && link_into(folder.text, sources.text);
    vk_texts entries = vk_list_folder(library);
    for (size_t i = 0; ok && i < entries.count; i++) {
        if (!vk_is_one_of(vk_base_name(entries.at[i]), "library.properties examples extras"))
            ok = link_into(folder.text, entries.at[i]);
    }
    vk_texts_free(&entries);
    return ok;
}

bool vk_stage_project(const vk_project *project, const char *folder, vk_path *main_tab,
                      vk_error *error) {
    vk_remove_tree(folder);
    bool ok = stage_sketch(project, vk_path_of("%s/sketch", folder).text, main_tab);
    for (size_t i = 0; ok && i < project->include_folders.count; i++)
        ok = symlink(project->include_folders.at[i],
                     vk_path_of("%s/include-%zu", folder, i).text) == 0;
    for (vk_library_place place = 0; ok && place < VK_LIBRARY_PLACES; place++) {
        vk_path libraries = vk_path_of("%s/libraries-%u", folder, place);
        ok = vk_make_folder(libraries.text);
        for (size_t i = 0; ok && i < project->libraries[place].count; i++)
            ok = stage_library(libraries.text, project->libraries[place].at[i]);
    }
    return ok || VK_FAIL(error, "%s: cannot lay out the build: %s", folder, strerror(errno));
}
