#include "sim/firmware/sketch/build.h"

#include "sim/base/outfile.h"
#include "sim/base/termination.h"
#include "sim/firmware/sketch/boards.h"

#include <errno.h>

static void add_pair(vk_texts *arguments, const char *kind, const char *value) {
    vk_texts_add(arguments, "%s", kind);
    vk_texts_add(arguments, "%s", value);
}

static void add_each(vk_texts *arguments, const char *kind, const vk_texts *values) {
    for (size_t i = 0; i < values->count; i++)
        add_pair(arguments, kind, values->at[i]);
}

static vk_texts script_arguments(const vk_project *project, const vk_target *target,
                                 const char *script, const char *folder) {
    vk_texts arguments = {.count = 0};
    vk_texts_add(&arguments, "%s", script);
    add_pair(&arguments, folder, project->folder.text);
    add_each(&arguments, "tab", &project->tabs);
    add_each(&arguments, "source", &project->sources);
    add_each(&arguments, "include", &project->include_folders);
    for (const char *const *macro = vk_host_board_of(target)->macros; *macro; macro++)
        add_pair(&arguments, "define", *macro);
    add_each(&arguments, "define", &project->defines);
    for (vk_library_place place = 0; place < VK_LIBRARY_PLACES; place++) {
        for (size_t i = 0; i < project->libraries[place].count; i++)
            add_pair(&arguments, place == VK_NAMED_LIBRARY ? "library" : "spare",
                     vk_library_sources(project->libraries[place].at[i]).text);
    }
    return arguments;
}

static bool build_in(const char *folder, vk_build *build, const vk_project *project,
                     const vk_target *target, const char *script, vk_error *error) {
    vk_texts arguments = script_arguments(project, target, script, folder);
    bool built = false;
    bool ran = vk_run_tool(&arguments, folder, &built, error);
    vk_texts_free(&arguments);
    if (!ran)
        return false;
    vk_build_add_project(build, project);
    vk_build_add_dependencies(build, folder, folder);
    build->libraries = vk_libraries_among(project, &build->inputs);
    vk_build_add_folders(build);
    return built ? vk_build_take_program(build, vk_path_of("%s/sketch.so", folder).text, error)
                 : vk_diagnose_build(project, target, folder, error);
}

bool vk_build_for_host(vk_build *build, const vk_project *project, const vk_target *target,
                       const char *script, vk_error *error) {
    vk_path folder = vk_path_of("%s/vksim-sketch-XXXXXX", vk_scratch_folder());
    bool ok = false;
    vk_termination_hold();
    if (mkdtemp(folder.text)) {
        ok = build_in(folder.text, build, project, target, script, error);
        vk_remove_tree(folder.text);
    } else {
        vk_error_set(error, "cannot make a folder in %s: %s; set TMPDIR to a writable folder",
                     vk_scratch_folder(), strerror(errno));
    }
    vk_termination_release();
    return ok;
}
