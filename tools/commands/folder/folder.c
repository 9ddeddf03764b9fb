/* `check FOLDER`: chooses its cases, runs them on all cores, and sums them up. */
#include "sim/base/units.h"
#include "tools/commands/commands.h"
#include "tools/commands/folder/one_case.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MOST_THREADS = 64, MOST_SHARDS = 1000 };

typedef struct {
    const vk_setup *settings;
    const vk_output_options *outputs;
    vk_folder_cases cases;
    vk_folder_cases chosen;    /* they borrow from `cases` */
    vk_case_outcome *outcomes; /* of the chosen */
    atomic_size_t next;
} suite;

static bool parse_shard(const char *text, uint64_t *number, uint64_t *count, vk_error *error) {
    vk_short_string copy = vk_format_short("%s", text);
    char *after = copy.text;
    const char *before = strsep(&after, "/");
    return (after && vk_parse_count(after, MOST_SHARDS, count) &&
            vk_parse_count(before, *count, number) && *number) ||
           VK_FAIL(error, "--shard %s: write it as 2/8, the second of 8 shares; at most %d", text,
                   MOST_SHARDS);
}

static bool has_name(const vk_folder_case *one, const char *name) {
    return strcmp(one->name, name) == 0 ||
           (strlen(name) == one->stem && strncmp(one->name, name, one->stem) == 0);
}

static bool choose(suite *all, const vk_folder_options *options, vk_error *error) {
    uint64_t shard = 1;
    uint64_t shards = 1;
    bool named = false;
    if (options->shard && !parse_shard(options->shard, &shard, &shards, error))
        return false;
    for (const vk_folder_case *one = all->cases.at; one < all->cases.at + all->cases.count; one++) {
        if (options->only && !has_name(one, options->only))
            continue;
        named = true;
        if (vk_shard_of(one, (unsigned)shards) + 1 == shard && !VK_PUSH(all->chosen, *one))
            return VK_NO_MEMORY(error);
    }
    return named ||
           VK_FAIL(error, "--only %s: there is no such case; --list names them", options->only);
}

static bool every_setting_applies(const suite *all, vk_error *error) {
    unsigned uses = 0;
    for (size_t i = 0; i < all->cases.count; i++)
        uses |= vk_settings_of_case(&all->cases.at[i]);
    const char *unused = vk_setting_not_for(all->settings, uses);
    return !unused || VK_FAIL(error, "--%s applies to no case in this folder", unused);
}

static bool guard_case(const vk_folder_case *one, const vk_folder_case *before, vk_golden golden,
                       vk_file_guard *guard, vk_error *error) {
    golden.path = one->golden;
    if (!one->input)
        return vk_guard_input(guard, one->golden, error);
    if (!vk_guard_input(guard, one->input, error))
        return false;
    if (golden.update && before && strcmp(before->golden, one->golden) == 0)
        return VK_FAIL(error,
                       "%s: would be the golden of both %s and %s; rename or remove one of them",
                       one->golden, before->name, one->paired ? one->name : one->input);
    return vk_golden_guard(&golden, guard, error);
}

/* Before any case runs, so that a refusal leaves every file as it was. */
static bool guard_cases(const suite *all, vk_file_guard *guard, vk_error *error) {
    const char *junit = all->outputs->junit;
    const vk_golden *golden = &all->outputs->examiner.golden;
    if (!junit && !golden->update)
        return true; /* nothing will be written */
    for (size_t i = 0; i < all->cases.count; i++) {
        const vk_folder_case *one = &all->cases.at[i];
        if (!guard_case(one, i ? one - 1 : NULL, *golden, guard, error))
            return false;
        /* Only its own process knows which files a sketch's build reads. */
        if (one->program && junit && !vk_junit_may_replace(junit))
            return VK_FAIL(error,
                           "%s: is no JUnit report, and may be a source of %s; name another file",
                           junit, one->input);
    }
    return true;
}

static void *work(void *context) {
    suite *all = context;
    for (size_t index; (index = all->next++) < all->chosen.count;)
        vk_run_case(&all->chosen.at[index], all->settings, all->outputs, &all->outcomes[index]);
    return NULL;
}

static void run_all(suite *all) {
    pthread_t threads[MOST_THREADS];
    size_t started = 0;
    size_t cores = (size_t)VK_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1);
    while (started + 1 < VK_MIN(cores, VK_MIN(all->chosen.count, MOST_THREADS)) &&
           pthread_create(&threads[started], NULL, work, all) == 0)
        started++;
    work(all);
    while (started)
        pthread_join(threads[--started], NULL);
}

static void print_outcome(const vk_case_outcome *outcome, bool json) {
    const vk_case *test = &outcome->test;
    if (json && outcome->json)
        fputs(outcome->json, stdout);
    else if (test->status == VK_FAILED && test->report)
        printf("%s\n", test->report);
    else if (test->status == VK_PASSED && *test->message.text)
        printf("%s: %s\n", test->name.text, test->message.text);
    if (test->status == VK_NOT_RUN)
        fprintf(stderr, "%svksim: case %s: %s\n", test->report ? test->report : "", test->name.text,
                test->message.text);
}

static bool write_junit(const suite *all, vk_error *error) {
    vk_case *tests = calloc(all->chosen.count + 1, sizeof *tests);
    if (!tests)
        return VK_NO_MEMORY(error);
    for (size_t i = 0; i < all->chosen.count; i++)
        tests[i] = all->outcomes[i].test;
    bool ok =
        vk_write_junit(all->outputs->guard, all->outputs->junit, tests, all->chosen.count, error);
    free(tests);
    return ok;
}

static vk_status sum_up(const suite *all, vk_error *error) {
    const vk_output_options *outputs = all->outputs;
    size_t with[3] = {0};
    for (size_t i = 0; i < all->chosen.count; i++) {
        with[all->outcomes[i].test.status]++;
        print_outcome(&all->outcomes[i], outputs->json);
    }
    if (!outputs->json)
        printf("%zu %s, %zu failed, %zu could not run", with[VK_PASSED],
               outputs->examiner.golden.update ? "written" : "passed", with[VK_FAILED],
               with[VK_NOT_RUN]);
    if (!outputs->json && all->chosen.count < all->cases.count)
        printf("; %zu of the %zu cases were chosen", all->chosen.count, all->cases.count);
    if (!outputs->json)
        putchar('\n');
    if ((outputs->junit && !write_junit(all, error)) || with[VK_NOT_RUN])
        return VK_NOT_RUN;
    return with[VK_FAILED] ? VK_FAILED : VK_PASSED;
}

static vk_status check_chosen(suite *all, vk_error *error) {
    all->outcomes = calloc(all->chosen.count + 1, sizeof *all->outcomes);
    if (!all->outcomes) {
        (void)VK_NO_MEMORY(error);
        return VK_NOT_RUN;
    }
    run_all(all);
    vk_status status = sum_up(all, error);
    for (size_t i = 0; i < all->chosen.count; i++) {
        free(all->outcomes[i].test.report);
        free(all->outcomes[i].json);
    }
    free(all->outcomes);
    return status;
}

static vk_status list_chosen(const suite *all) {
    for (size_t i = 0; i < all->chosen.count; i++) {
        const vk_folder_case *one = &all->chosen.at[i];
        if (!i || strcmp(one->golden, one[-1].golden) != 0)
            printf("%.*s\n", (int)one->stem, vk_printable(one->name).text);
    }
    return VK_PASSED;
}

vk_status vk_check_folder(vk_command_line *line, vk_output_options *outputs,
                          const vk_folder_options *options, vk_error *error) {
    const char *folder = line->operands[0];
    vk_golden *golden = &outputs->examiner.golden;
    suite all = {&line->setup, .outputs = outputs};
    vk_status status = VK_NOT_RUN;
    if (!golden->path)
        golden->path = folder;
    if (outputs->png || outputs->vcd)
        vk_error_set(error, "--png and --vcd are for one waveform or snapshot; name it in place "
                            "of the folder");
    else if (vk_find_cases(&all.cases, folder, golden->path, golden->update, error) &&
             choose(&all, options, error) && every_setting_applies(&all, error) &&
             guard_cases(&all, &line->guard, error) && vk_outputs_check(outputs, line, error))
        status = options->list ? list_chosen(&all) : check_chosen(&all, error);
    for (size_t i = 0; i < all.cases.count; i++)
        vk_free_case(&all.cases.at[i]);
    free(all.cases.at);
    free(all.chosen.at);
    return status;
}
