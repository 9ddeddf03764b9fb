/* Builds a sketch as the IDE does, with Debian's arduino-builder and Arduino AVR core.
 *
 * A cache entry for a sketch holds:
 *   project/    the staged files        build/      arduino-builder's own
 *   stamp       of the last build: whether it was good, its libraries, and each input's version
 *   unfinished  there while build/ may hold objects that are cut short or out of date */
#include "sim/base/termination.h"
#include "sim/firmware/project/build.h"
#include "sim/firmware/project/cache.h"

#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define CORE_HARDWARE "/usr/share/arduino/hardware"
#define BUILDER_HARDWARE "/usr/share/arduino-builder"
#define PLATFORM CORE_HARDWARE "/arduino/avr/platform.txt"

/* Debian's avr-gcc writes STABS for -g, which cannot name inlined functions. And the core's
 * WString.cpp needs DECIMAL_DIG, which that compiler lacks in C++. */
#define DEBUG_FLAG "-gdwarf-2"
#define CXX_FLAG "-DDECIMAL_DIG=9"

typedef struct {
    const vk_project *project;
    const vk_target *target;
    double hertz;
    vk_cache_entry sketch, core;
} job;

static vk_path in(const vk_cache_entry *entry, const char *name) {
    return vk_path_of("%s/%s", entry->folder.text, name);
}

static void touch(vk_path path) {
    FILE *stream = fopen(path.text, "we");
    if (stream)
        fclose(stream);
}

static void add_all(vk_texts *key, const vk_texts *texts) {
    vk_texts_add(key, "%zu", texts->count);
    for (size_t i = 0; i < texts->count; i++)
        vk_texts_add(key, "%s", texts->at[i]);
}

static vk_texts key_of_core(const job *work) {
    vk_texts key = {.count = 0};
    vk_texts_add(&key, "%s %s %.0f", VKSIM_VERSION, work->target->fqbn, work->hertz);
    vk_texts_add(&key, "%s %s", vk_file_version(PLATFORM).text,
                 vk_file_version("/usr/bin/avr-gcc").text);
    add_all(&key, &work->project->defines);
    add_all(&key, &work->project->include_folders);
    return key;
}

static vk_texts key_of_sketch(const job *work) {
    vk_texts key = key_of_core(work);
    add_all(&key, &work->project->tabs);
    add_all(&key, &work->project->sources);
    add_all(&key, &work->project->headers);
    for (vk_library_place place = 0; place < VK_LIBRARY_PLACES; place++)
        add_all(&key, &work->project->libraries[place]);
    return key;
}

static bool open_entry(vk_cache_entry *entry, const char *kind, vk_texts key, vk_error *error) {
    bool ok = vk_cache_open(entry, kind, &key, error);
    vk_texts_free(&key);
    return ok;
}

/* Fills the build from the stamp, if no input has changed. arduino-builder goes by the times of
 * files, so it would miss one that was replaced by an older one, or that is new. */
static bool is_up_to_date(const job *work, vk_build *build) {
    vk_path stamp = in(&work->sketch, "stamp");
    struct stat stamped;
    vk_error unused;
    char *text = vk_read_text(stamp.text, VK_MAX_SOURCE_BYTES, &unused);
    char *rest = text;
    bool same = text && stat(stamp.text, &stamped) == 0;
    if (!same) {
        free(text);
        return false;
    }
    same = strcmp(strsep(&rest, "\n"), "good") == 0;
    build->libraries = vk_printable(rest ? strsep(&rest, "\n") : "");
    for (char *path; (path = strsep(&rest, "\n")) && *path;) {
        struct stat status;
        const char *version = strsep(&path, " ");
        if (path && strcmp(version, vk_file_version(path).text) == 0) {
            vk_texts_add(&build->inputs, "%s", path);
            continue;
        }
        same = false;
        if (!path || stat(path, &status) != 0 || S_ISDIR(status.st_mode) ||
            status.st_mtime < stamped.st_mtime)
            touch(in(&work->sketch, "unfinished"));
    }
    free(text);
    return same;
}

static bool has_changed_since(const vk_build *build, struct timespec start) {
    for (size_t i = 0; i < build->inputs.count; i++) {
        struct stat status;
        if (stat(build->inputs.at[i], &status) != 0 || status.st_ctim.tv_sec > start.tv_sec ||
            (status.st_ctim.tv_sec == start.tv_sec && status.st_ctim.tv_nsec > start.tv_nsec))
            return true;
    }
    return false;
}

static bool write_stamp(const job *work, const vk_build *build, bool built) {
    vk_path draft = in(&work->sketch, "stamp.new");
    FILE *stream = fopen(draft.text, "we");
    if (!stream)
        return false;
    fprintf(stream, "%s\n%s\n", built ? "good" : "failed", build->libraries.text);
    for (size_t i = 0; i < build->inputs.count; i++)
        fprintf(stream, "%s %s\n", vk_file_version(build->inputs.at[i]).text, build->inputs.at[i]);
    return fclose(stream) == 0 && !build->inputs.failed &&
           rename(draft.text, in(&work->sketch, "stamp").text) == 0;
}

/* The macros go in a file, since arduino-builder would split a value at its spaces and quotes. */
static bool write_defines(const job *work, vk_error *error) {
    vk_path path = in(&work->sketch, "defines.h");
    if (vk_is_file(path.text)) /* the key has the macros, and a newer file would rebuild all */
        return true;
    FILE *stream = fopen(path.text, "we");
    for (size_t i = 0; stream && i < work->project->defines.count; i++) {
        const char *define = work->project->defines.at[i];
        int length = (int)strcspn(define, "=");
        fprintf(stream, "#define %.*s %s\n", length, define,
                define[length] ? define + length + 1 : "1");
    }
    return (stream && fclose(stream) == 0) || VK_FAIL(error, "%s: cannot write it", path.text);
}

static vk_texts builder_arguments(const job *work, const char *main_tab) {
    const char *folder = work->sketch.folder.text;
    vk_texts arguments = {.count = 0};
    vk_path flags = vk_path_of(DEBUG_FLAG " -include \"%s/defines.h\"", folder);
    for (size_t i = 0; i < work->project->include_folders.count; i++)
        vk_append(flags.text, sizeof flags.text, " \"-I%s/project/include-%zu\"", folder, i);
    vk_texts_add(&arguments, "arduino-builder");
    vk_texts_add(&arguments, "-compile");
    vk_texts_add(&arguments, "-hardware=" CORE_HARDWARE);
    vk_texts_add(&arguments, "-hardware=" BUILDER_HARDWARE);
    vk_texts_add(&arguments, "-tools=" BUILDER_HARDWARE);
    vk_texts_add(&arguments, "-core-api-version=10819");
    vk_texts_add(&arguments, "-fqbn=%s", work->target->fqbn);
    vk_texts_add(&arguments, "-build-path=%s/build", folder);
    vk_texts_add(&arguments, "-build-cache=%s", work->core.folder.text);
    /* Of two equal libraries, it takes the one from the later folder. */
    for (vk_library_place place = VK_LIBRARY_PLACES; place--;)
        vk_texts_add(&arguments, "-libraries=%s/project/libraries-%u", folder, place);
    vk_texts_add(&arguments, "-prefs=build.f_cpu=%.0fL", work->hertz);
    vk_texts_add(&arguments, "-prefs=compiler.cpp.extra_flags=" CXX_FLAG " %s", flags.text);
    vk_texts_add(&arguments, "-prefs=compiler.c.extra_flags=%s", flags.text);
    vk_texts_add(&arguments, "-prefs=compiler.S.extra_flags=%s", flags.text);
    vk_texts_add(&arguments, "-prefs=compiler.c.elf.extra_flags=" DEBUG_FLAG);
    vk_texts_add(&arguments, "%s", main_tab);
    return arguments;
}

/* The first build for a board fills the core's entry, and holds its lock until that is whole. */
static bool run_builder(job *work, bool *built, vk_error *error) {
    vk_path main_tab;
    if (!vk_stage_project(work->project, in(&work->sketch, "project").text, &main_tab, error) ||
        !write_defines(work, error) || !open_entry(&work->core, "core", key_of_core(work), error))
        return false;
    if (vk_is_file(in(&work->core, "complete").text))
        vk_cache_unlock(&work->core);
    else
        vk_remove_tree(in(&work->core, "core").text);
    vk_texts arguments = builder_arguments(work, main_tab.text);
    bool ran = vk_run_tool(&arguments, work->sketch.folder.text, built, error);
    vk_texts_free(&arguments);
    if (ran && *built)
        touch(in(&work->core, "complete"));
    vk_cache_close(&work->core);
    return ran;
}

static bool build_again(job *work, vk_build *build, vk_error *error) {
    vk_path folder = in(&work->sketch, "build");
    vk_path unfinished = in(&work->sketch, "unfinished");
    struct timespec start;
    bool built = false;
    if (vk_is_file(unfinished.text))
        vk_remove_tree(folder.text);
    vk_make_folder(folder.text);
    touch(unfinished);
    remove(in(&work->sketch, "stamp").text);
    clock_gettime(CLOCK_REALTIME, &start);
    if (!run_builder(work, &built, error))
        return false;
    vk_texts_free(&build->inputs);
    vk_build_add_project(build, work->project);
    vk_build_add_dependencies(build, in(&work->sketch, "build/sketch").text,
                              work->sketch.folder.text);
    build->libraries = vk_libraries_among(work->project, &build->inputs);
    vk_build_add_dependencies(build, in(&work->sketch, "build/libraries").text,
                              work->sketch.folder.text);
    bool is_current = !has_changed_since(build, start);
    vk_build_add_folders(build);
    if (is_current && write_stamp(work, build, built))
        remove(unfinished.text);
    return built || vk_diagnose_build(work->project, work->target, work->sketch.folder.text, error);
}

static vk_path program_path(const job *work) {
    const vk_texts *tabs = &work->project->tabs;
    return vk_path_of("%s/build/%s.elf", work->sketch.folder.text,
                      tabs->count ? vk_base_name(tabs->at[0]) : "project.ino");
}

bool vk_build_with_core(vk_build *build, const vk_project *project, const vk_target *target,
                        double hertz, vk_error *error) {
    job work = {project, target, hertz, .sketch.lock = -1, .core.lock = -1};
    if (!vk_is_file(PLATFORM) || !vk_is_folder(BUILDER_HARDWARE))
        return VK_FAIL(
            error,
            "a sketch for %s needs the Debian packages arduino-builder and "
            "arduino-core-avr; install them, or use 'vksim sketch', which needs only g++",
            target->label);
    vk_termination_hold();
    bool ok = open_entry(&work.sketch, "sketch", key_of_sketch(&work), error);
    bool is_built = ok && is_up_to_date(&work, build) && vk_is_file(program_path(&work).text);
    ok = ok && (is_built || build_again(&work, build, error)) &&
         vk_build_take_program(build, program_path(&work).text, error);
    vk_cache_close(&work.sketch);
    vk_termination_release();
    return ok;
}
