/* A user's Arduino project on disk: a sketch, or a PlatformIO folder. Its paths are absolute. */
#ifndef VK_PROJECT_H
#define VK_PROJECT_H

#include "sim/engine/settings.h"
#include "sim/firmware/project/files.h"
#include "sim/firmware/project/targets.h"

enum { VK_MAX_PROJECT_FILES = 1000, VK_MAX_LIBRARIES = 2000, VK_MAX_SOURCE_BYTES = 8 << 20 };

#define VK_TAB_EXTENSIONS "ino pde"
#define VK_SOURCE_EXTENSIONS "c cpp S"
#define VK_HEADER_EXTENSIONS "h hpp hh"

/* Where two libraries offer the same header, the one from the earlier place is taken. */
typedef enum {
    VK_NAMED_LIBRARY,
    VK_OWN_LIBRARY,
    VK_SKETCHBOOK,
    VK_LIBRARY_PLACES
} vk_library_place;

typedef struct {
    vk_path folder;   /* of the tabs and sources */
    vk_path settings; /* platformio.ini, or "" */
    vk_texts tabs;    /* the main one first; a PlatformIO project may have none */
    vk_texts sources; /* in C, C++ and assembler */
    vk_texts headers; /* the files of `folder` that the tabs include, as they name them */
    vk_texts include_folders;
    vk_texts defines; /* NAME or NAME=VALUE */
    vk_texts libraries[VK_LIBRARY_PLACES];
    vk_short_string board; /* that the project names, or "" */
    double hertz;          /* likewise, or 0 */
} vk_project;

/* Whether the path is a sketch, its folder, or a PlatformIO project. */
bool vk_is_project(const char *path);

/* Whether it is a folder with a sketch further down, as many repositories are. */
bool vk_has_project_below(const char *path);

/* `project` is zeroed; close it whether or not this succeeds. With `only_named`, a sketch has
 * neighbours only in a folder of its own name, and no libraries but those in the settings. */
bool vk_project_open(vk_project *project, const char *path, const vk_setup *settings,
                     bool only_named, vk_error *error);

void vk_project_close(vk_project *project);

/* The board from --mcu, or else the project's own, or else an Uno. */
const vk_target *vk_project_target(const vk_project *project, const vk_setup *settings,
                                   vk_error *error);

/* subfolders.c: the only project below a folder. Those of libraries do not count. */
bool vk_find_project_below(const char *folder, vk_path *found, vk_error *error);

/* sketch_files.c */
bool vk_find_sketch_files(vk_project *project, const char *path, bool only_named, vk_error *error);
bool vk_find_included_headers(vk_project *project, vk_error *error);

/* platformio.c */

/* The platformio.ini that a path belongs to, or "". */
vk_path vk_platformio_file(const char *path);

/* `mcu` chooses among its environments, and may be NULL. */
bool vk_read_platformio(vk_project *project, const char *mcu, vk_error *error);

/* libraries.c */

/* Adds a library, or a folder of them. False if the folder is neither. */
bool vk_add_libraries(vk_project *project, vk_library_place place, const char *folder);

/* Adds those in and around the project's folder, and those of the sketchbook. */
void vk_find_libraries(vk_project *project);

/* Its src folder, or else the library itself. */
vk_path vk_library_sources(const char *library);

/* The names of the libraries that hold any of these files, as "RTClib, TM1637". */
vk_string vk_libraries_among(const vk_project *project, const vk_texts *files);

#endif
