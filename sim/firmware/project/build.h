/* What the two ways to build a sketch share: running the tools, and reading what they leave. */
#ifndef VK_BUILD_H
#define VK_BUILD_H

#include "sim/firmware/project/project.h"

typedef struct {
    int program;     /* an open file that has no name, or -1 */
    vk_texts inputs; /* the files that were read, and their folders; after a failure, those that are
                        known */
    vk_string libraries; /* that the sketch includes */
} vk_build;

static inline vk_build vk_no_build(void) {
    return (vk_build){.program = -1};
}

/* build.c */

/* Runs a tool with `folder` as its TMPDIR, and its output in `folder`/log. Call it while
 * termination is held: a signal then stops the tool and all that it has started. Fails only if it
 * cannot run. */
bool vk_run_tool(const vk_texts *arguments, const char *folder, bool *succeeded, vk_error *error);

/* Adds the project's own files to the inputs. */
void vk_build_add_project(vk_build *build, const vk_project *project);

/* Adds the files that the compiler's .d files below `folder` name, except those inside `scratch`.
 */
void vk_build_add_dependencies(vk_build *build, const char *folder, const char *scratch);

/* Adds the folders of the inputs, since a new file there may change the build too. */
void vk_build_add_folders(vk_build *build);

/* Takes a copy of the result, so that a later build cannot change it. */
bool vk_build_take_program(vk_build *build, const char *path, vk_error *error);

void vk_build_close(vk_build *build);

/* diagnosis.c. Prints the source line of the first real error in `folder`/log, and gives that error
 * with one next step. `target` is NULL for the host layer as an Uno. Returns false. */
bool vk_diagnose_build(const vk_project *project, const vk_target *target, const char *folder,
                       vk_error *error);

/* core_build.c: with arduino-builder and the Arduino AVR core. */
bool vk_build_with_core(vk_build *build, const vk_project *project, const vk_target *target,
                        double hertz, vk_error *error);

/* staging.c: lays the project out in `folder` as arduino-builder wants it, with links to the user's
 * files. `main_tab` gets the path to build. */
bool vk_stage_project(const vk_project *project, const char *folder, vk_path *main_tab,
                      vk_error *error);

#endif
