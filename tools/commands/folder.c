/* `check FOLDER`: every waveform against its golden, on all cores. */
#include "sim/base/progress.h"
#include "tools/commands/commands.h"

#include <fts.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_THREADS = 64 };

typedef VK_ARRAY(char *) paths;

typedef struct {
    const char *folder, *golden_folder;
    const vk_setup *settings;
    const vk_output_options *outputs;
    paths waves, goldens;
    vk_case *cases;
    char **json;
    atomic_size_t next;
} suite;

/* The length of a waveform's path without its extension, or 0 for another kind of file. */
static size_t stem_size(const char *path) {
    static const char *const kinds[] = {".vcd", ".csv", ".sr", ".sal", ".dsl", ".kvdat"};
    const char *packing = vk_ends_with(path, ".gz") ? ".gz" : "";
    for (size_t i = 0; i < VK_COUNT(kinds); i++) {
        vk_short_string ending = vk_format_short("%s%s", kinds[i], packing);
        if (vk_ends_with(path, ending.text))
            return strlen(path) - strlen(ending.text);
    }
    return 0;
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool add_path(paths *found, const char *path) {
    char *copy = strdup(path);
    if (copy && VK_PUSH(*found, copy))
        return true;
    free(copy);
    return false;
}

/* The paths are relative to the folder. */
static bool list(const char *folder, bool goldens, paths *found, vk_error *error) {
    char *root = NULL;
    FTS *tree = asprintf(&root, "%s/.", folder) < 0
                    ? NULL
                    : fts_open((char *[]){root, NULL}, FTS_LOGICAL | FTS_NOCHDIR, NULL);
    bool ok = tree || VK_NO_MEMORY(error);
    for (FTSENT *entry; ok && (entry = fts_read(tree));) {
        if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR || entry->fts_info == FTS_NS)
            ok = VK_FAIL(error, "%s: cannot read: %s", entry->fts_level ? entry->fts_path : folder,
                         strerror(entry->fts_errno));
        bool right_kind =
            goldens ? vk_ends_with(entry->fts_name, ".golden") : stem_size(entry->fts_name) > 0;
        if (entry->fts_info == FTS_F && right_kind)
            ok = add_path(found, entry->fts_path + strlen(root) + 1) || VK_NO_MEMORY(error);
    }
    if (found->count)
        qsort(found->at, found->count, sizeof *found->at, by_name);
    if (tree)
        fts_close(tree);
    free(root);
    return ok;
}

/* `report` is NULL for a case that could not run. */
static void conclude(suite *all, size_t index, const char *name, const vk_report *report,
                     const vk_error *error) {
    size_t size = 0;
    FILE *json = all->outputs->json ? open_memstream(&all->json[index], &size) : NULL;
    if (report)
        vk_case_of_report(&all->cases[index], report);
    else
        vk_case_of_error(&all->cases[index], name, error);
    if (!json)
        return;
    if (report)
        vk_print_report_json(json, report);
    else
        vk_print_error_json(json, name, error);
    fclose(json);
}

static void make_folders_for(char *path) {
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = 0;
        mkdir(path, 0777);
        *slash = '/';
    }
}

typedef struct {
    char text[PATH_MAX];
} full_path;

static full_path path_in(const char *folder, const char *name, size_t length, const char *ending) {
    full_path path;
    snprintf(path.text, sizeof path.text, "%s%s%.*s%s", folder,
             vk_ends_with(folder, "/") ? "" : "/", (int)length, name, ending);
    return path;
}

static full_path wave_path(const suite *all, const char *name) {
    return path_in(all->folder, name, strlen(name), "");
}

static full_path golden_path(const suite *all, const char *wave_name) {
    return path_in(all->golden_folder, wave_name, stem_size(wave_name), ".golden");
}

/* The first waveform whose name, without its extension, is the first `stem` bytes of `name`. */
static const char *wave_with_stem(const suite *all, const char *name, size_t stem) {
    for (size_t i = 0; i < all->waves.count; i++) {
        if (strncmp(all->waves.at[i], name, stem) == 0 && stem_size(all->waves.at[i]) == stem)
            return all->waves.at[i];
    }
    return NULL;
}

static bool is_orphan(const suite *all, const char *golden) {
    return !wave_with_stem(all, golden, strlen(golden) - strlen(".golden"));
}

static bool guard_case(const suite *all, const char *name, vk_file_guard *guard, vk_error *error) {
    full_path path = golden_path(all, name);
    vk_golden golden = all->outputs->golden;
    golden.path = path.text;
    if (!vk_guard_input(guard, wave_path(all, name).text, error))
        return false;
    if (vk_golden_guard(&golden, guard, error))
        return true;
    const char *first = wave_with_stem(all, name, stem_size(name));
    if (first != name)
        vk_error_set(error,
                     "%s: would be the golden of both %s and %s; rename or remove one of them",
                     path.text, first, name);
    return false;
}

/* Before any case runs, so that a refusal leaves every file as it was. */
static bool guard_cases(const suite *all, vk_file_guard *guard, vk_error *error) {
    bool ok = true;
    if (!all->outputs->junit && !all->outputs->golden.update)
        return true; /* nothing will be written */
    for (size_t i = 0; ok && i < all->waves.count; i++)
        ok = guard_case(all, all->waves.at[i], guard, error);
    for (size_t i = 0; ok && i < all->goldens.count; i++) {
        const char *name = all->goldens.at[i];
        if (is_orphan(all, name))
            ok = vk_guard_input(guard, path_in(all->golden_folder, name, strlen(name), "").text,
                                error);
    }
    return ok;
}

static void check_case(suite *all, size_t index) {
    const char *name = all->waves.at[index];
    full_path golden = golden_path(all, name);
    vk_output_options outputs = *all->outputs;
    vk_report report;
    vk_error error;
    double began = vk_wall_clock();
    if (outputs.golden.update)
        make_folders_for(golden.text);
    outputs.golden.path = golden.text;
    vk_run *run =
        vk_open_with_golden(wave_path(all, name).text, all->settings, &outputs.golden, &error);
    bool ok = run && vk_outputs_attach(&outputs, &run->circuit, &error) && vk_run_play(run, &error);
    if (ok)
        vk_report_of_circuit(&report, name, &run->circuit);
    ok = ok && vk_outputs_judge(&outputs, &report, &error);
    conclude(all, index, name, ok ? &report : NULL, &error);
    all->cases[index].seconds = vk_wall_clock() - began;
    vk_outputs_close(&outputs);
    vk_run_close(run);
}

static void *work(void *context) {
    suite *all = context;
    for (size_t index; (index = all->next++) < all->waves.count;)
        check_case(all, index);
    return NULL;
}

static void run_all(suite *all) {
    pthread_t threads[MOST_THREADS];
    size_t started = 0;
    size_t cores = (size_t)VK_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1);
    while (started + 1 < VK_MIN(cores, VK_MIN(all->waves.count, MOST_THREADS)) &&
           pthread_create(&threads[started], NULL, work, all) == 0)
        started++;
    work(all);
    while (started)
        pthread_join(threads[--started], NULL);
}

/* A golden whose waveform was not produced must not pass in silence. Returns the count of cases. */
static size_t add_orphans(suite *all) {
    size_t count = all->waves.count;
    for (size_t i = 0; i < all->goldens.count; i++) {
        const char *name = all->goldens.at[i];
        if (is_orphan(all, name))
            conclude(all, count++, name, NULL,
                     &(vk_error){
                         "there is no waveform for this golden; record it, or delete the golden"});
    }
    return count;
}

static vk_status print_summary(const suite *all, size_t count, vk_error *error) {
    size_t with[3] = {0};
    for (size_t i = 0; i < count; i++) {
        const vk_case *test = &all->cases[i];
        with[test->status]++;
        if (all->json[i])
            fputs(all->json[i], stdout);
        else if (test->status == VK_FAILED && test->report)
            printf("%s\n", test->report);
        if (test->status == VK_NOT_RUN)
            fprintf(stderr, "vksim: case %s: %s\n", test->name.text, test->message.text);
    }
    if (!all->outputs->json)
        printf("%zu %s, %zu failed, %zu could not run\n", with[VK_PASSED],
               all->outputs->golden.update ? "written" : "passed", with[VK_FAILED],
               with[VK_NOT_RUN]);
    if (all->outputs->junit &&
        !vk_write_junit(all->outputs->guard, all->outputs->junit, all->cases, count, error))
        return VK_NOT_RUN;
    if (with[VK_NOT_RUN])
        return VK_NOT_RUN;
    return with[VK_FAILED] ? VK_FAILED : VK_PASSED;
}

static void free_paths(paths *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->at[i]);
    free(list->at);
}

static bool find_cases(suite *all, vk_error *error) {
    const vk_output_options *outputs = all->outputs;
    if (outputs->png || outputs->vcd)
        return VK_FAIL(error,
                       "--png and --vcd are for one waveform; name it in place of the folder");
    bool new_golden_folder = outputs->golden.update && access(all->golden_folder, F_OK) != 0;
    if (!list(all->folder, false, &all->waves, error) ||
        (!new_golden_folder && !list(all->golden_folder, true, &all->goldens, error)))
        return false;
    return all->waves.count ||
           VK_FAIL(error, "%s: holds no waveform (.vcd, .csv, .sr, .sal, .dsl or .kvdat)",
                   all->folder);
}

vk_status vk_check_folder(vk_command_line *line, vk_output_options *outputs, vk_error *error) {
    const char *folder = line->operands[0];
    if (!outputs->golden.path)
        outputs->golden.path = folder;
    suite all = {folder, outputs->golden.path, &line->setup, .outputs = outputs};
    bool ok = find_cases(&all, error) && guard_cases(&all, &line->guard, error) &&
              vk_outputs_check(outputs, &line->guard, error);
    size_t most = all.waves.count + all.goldens.count + 1;
    all.cases = calloc(most, sizeof *all.cases);
    all.json = calloc(most, sizeof *all.json);
    ok = ok && ((all.cases && all.json) || VK_NO_MEMORY(error));
    if (ok)
        run_all(&all);
    vk_status status = ok ? print_summary(&all, add_orphans(&all), error) : VK_NOT_RUN;
    for (size_t i = 0; ok && i < most; i++) {
        free(all.cases[i].report);
        free(all.json[i]);
    }
    free(all.cases);
    free(all.json);
    free_paths(&all.waves);
    free_paths(&all.goldens);
    return status;
}
