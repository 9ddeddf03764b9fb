/* `check FOLDER`: every waveform against its golden, on all cores. */
#include "sim/base/progress.h"
#include "tools/commands/commands.h"

#include <fts.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_THREADS = 64 };

typedef VK_ARRAY(char *) paths;

typedef struct {
    const char *folder, *golden_folder;
    const vk_setup *settings;
    const vk_output_options *wanted;
    paths waves, goldens;
    vk_case *cases;
    char **json;
    atomic_size_t next;
} suite;

/* The length of a waveform's path without its extension, or 0 for another kind of file. */
static size_t stem_size(const char *path) {
    static const char *const kinds[] = {".vcd", ".csv", ".sr", ".sal", ".dsl", ".kvdat"};
    for (size_t i = 0; i < 2 * VK_COUNT(kinds); i++) {
        vk_short_string ending = vk_format_short("%s%s", kinds[i / 2], i % 2 ? ".gz" : "");
        if (vk_ends_with(path, ending.text))
            return strlen(path) - strlen(ending.text);
    }
    return 0;
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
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
        if (entry->fts_info != FTS_F ||
            !(goldens ? vk_ends_with(entry->fts_name, ".golden") : stem_size(entry->fts_name)))
            continue;
        ok = VK_RESERVE(*found, found->count + 1) &&
             (found->at[found->count] = strdup(entry->fts_path + strlen(root) + 1));
        found->count += ok || VK_NO_MEMORY(error);
    }
    if (found->count)
        qsort(found->at, found->count, sizeof *found->at, by_name);
    if (tree)
        fts_close(tree);
    free(root);
    return ok;
}

static void conclude(suite *all, size_t index, const char *name, vk_result *result,
                     const vk_error *error) {
    size_t size = 0;
    FILE *json = all->wanted->json ? open_memstream(&all->json[index], &size) : NULL;
    if (result) {
        result->name = vk_printable(name);
        vk_case_of_result(&all->cases[index], result);
    } else {
        vk_case_of_error(&all->cases[index], name, error);
    }
    if (json && result)
        vk_print_result_json(json, result);
    else if (json)
        vk_print_error_json(json, name, error);
    if (json)
        fclose(json);
}

static void make_folders_for(char *path) {
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = 0;
        mkdir(path, 0777);
        *slash = '/';
    }
}

static const char *separator(const char *folder) {
    return vk_ends_with(folder, "/") ? "" : "/";
}

static void check_case(suite *all, size_t index) {
    const char *name = all->waves.at[index];
    char wave[4096];
    char golden[4096];
    vk_output_options wanted = *all->wanted;
    vk_result result;
    vk_error error;
    double began = vk_wall_clock();
    snprintf(wave, sizeof wave, "%s%s%s", all->folder, separator(all->folder), name);
    snprintf(golden, sizeof golden, "%s%s%.*s.golden", all->golden_folder,
             separator(all->golden_folder), (int)stem_size(name), name);
    if (wanted.golden.update)
        make_folders_for(golden);
    wanted.golden.path = golden;
    vk_run *run = vk_golden_open_run(&wanted.golden, wave, all->settings, &error);
    bool ok = run && vk_outputs_attach(&wanted, &run->sim, &error) && vk_run_play(run, &error);
    if (ok)
        vk_result_of_run(&result, run);
    conclude(all, index, name, ok && vk_outputs_judge(&wanted, &result, &error) ? &result : NULL,
             &error);
    all->cases[index].seconds = vk_wall_clock() - began;
    vk_outputs_close(&wanted);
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
        size_t stem = strlen(name) - strlen(".golden");
        bool paired = false;
        for (size_t wave = 0; wave < all->waves.count && !paired; wave++)
            paired = strncmp(all->waves.at[wave], name, stem) == 0 &&
                     stem_size(all->waves.at[wave]) == stem;
        if (!paired)
            conclude(all, count++, name, NULL,
                     &(vk_error){
                         "there is no waveform for this golden; record it, or delete the golden"});
    }
    return count;
}

static int report(const suite *all, size_t count) {
    size_t with[3] = {0};
    vk_error error;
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
    if (!all->wanted->json)
        printf("%zu %s, %zu failed, %zu could not run\n", with[VK_PASSED],
               all->wanted->golden.update ? "written" : "passed", with[VK_FAILED],
               with[VK_NOT_RUN]);
    if (all->wanted->junit && !vk_write_junit(all->wanted->junit, all->cases, count, &error))
        return vk_complain(&error);
    return with[VK_NOT_RUN] ? VK_NOT_RUN : with[VK_FAILED] ? VK_FAILED : VK_PASSED;
}

static void free_paths(paths *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->at[i]);
    free(list->at);
}

int vk_check_folder(const char *folder, const vk_setup *settings, const vk_output_options *given) {
    vk_output_options wanted = *given;
    vk_error error;
    suite all = {folder, given->golden.path ? given->golden.path : folder, settings,
                 .wanted = &wanted};
    wanted.golden.path = all.golden_folder;
    if (wanted.png || wanted.vcd)
        return vk_complain(
            &(vk_error){"--png and --vcd are for one waveform; name it in place of the folder"});
    bool fresh = wanted.golden.update && access(all.golden_folder, F_OK) != 0;
    bool ok =
        vk_outputs_check(&wanted, folder, &error) && list(folder, false, &all.waves, &error) &&
        (fresh || list(all.golden_folder, true, &all.goldens, &error)) &&
        (all.waves.count ||
         VK_FAIL(&error, "%s: holds no waveform (.vcd, .csv, .sr, .sal, .dsl or .kvdat)", folder));
    size_t most = all.waves.count + all.goldens.count + 1;
    all.cases = calloc(most, sizeof *all.cases);
    all.json = calloc(most, sizeof *all.json);
    ok = ok && ((all.cases && all.json) || VK_NO_MEMORY(&error));
    if (ok)
        run_all(&all);
    int status = ok ? report(&all, add_orphans(&all)) : vk_outputs_fail(&wanted, folder, &error);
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
