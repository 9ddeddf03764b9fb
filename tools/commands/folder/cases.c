#include "tools/commands/folder/cases.h"

#include "tools/commands/commands.h"

#include <fts.h>
#include <unistd.h>

static char *path_in(const char *folder, const char *name, size_t length, const char *ending) {
    char *path = NULL;
    const char *slash = vk_ends_with(folder, "/") ? "" : "/";
    return asprintf(&path, "%s%s%.*s%s", folder, slash, (int)length, name, ending) < 0 ? NULL
                                                                                       : path;
}

static size_t golden_stem(const char *path) {
    return vk_ends_with(path, ".golden") ? strlen(path) - strlen(".golden") : 0;
}

void vk_free_case(vk_folder_case *one) {
    free(one->name);
    free(one->golden);
    free(one->input);
}

typedef struct {
    vk_folder_cases *cases;
    const char *folder, *golden_folder;
} search;

static bool add_case(const search *s, const char *name, bool is_golden) {
    vk_folder_case one = {strdup(name), is_golden ? golden_stem(name) : vk_waveform_stem(name),
                          .paired = !is_golden};
    one.golden = path_in(s->golden_folder, name, one.stem, is_golden ? name + one.stem : ".golden");
    one.input = is_golden ? NULL : path_in(s->folder, name, strlen(name), "");
    if (one.name && one.golden && (is_golden || one.input) && VK_PUSH(*s->cases, one))
        return true;
    vk_free_case(&one);
    return false;
}

static bool add_files(const search *s, bool goldens, vk_error *error) {
    const char *folder = goldens ? s->golden_folder : s->folder;
    char *root = NULL;
    FTS *tree = asprintf(&root, "%s/.", folder) < 0
                    ? NULL
                    : fts_open((char *[]){root, NULL}, FTS_LOGICAL | FTS_NOCHDIR, NULL);
    bool ok = tree || VK_NO_MEMORY(error);
    for (FTSENT *entry; ok && (entry = fts_read(tree));) {
        if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR || entry->fts_info == FTS_NS)
            ok = VK_FAIL(error, "%s: cannot read: %s", entry->fts_level ? entry->fts_path : folder,
                         strerror(entry->fts_errno));
        if (entry->fts_info == FTS_F && (goldens ? golden_stem : vk_waveform_stem)(entry->fts_name))
            ok = add_case(s, entry->fts_path + strlen(root) + 1, goldens) || VK_NO_MEMORY(error);
    }
    if (tree)
        fts_close(tree);
    free(root);
    return ok;
}

/* A golden comes right after the waveforms that it is for. */
static int by_golden(const void *a, const void *b) {
    const vk_folder_case *left = a;
    const vk_folder_case *right = b;
    int order = strcmp(left->golden, right->golden);
    if (!order)
        order = right->paired - left->paired;
    return order ? order : strcmp(left->name, right->name);
}

static void remove_cases(vk_folder_cases *cases, const bool *removed) {
    size_t kept = 0;
    for (size_t i = 0; i < cases->count; i++) {
        if (removed[i])
            vk_free_case(&cases->at[i]);
        else
            cases->at[kept++] = cases->at[i];
    }
    cases->count = kept;
}

/* With the goldens in a folder of their own, the waveforms are meant to be new. A golden must not
 * then pass on the old waveform that it names. */
static bool take_named_input(const search *s, vk_folder_case *one) {
    vk_setup stored = vk_snapshot_settings(one->golden);
    const char *input = vk_setup_value(&stored, "input");
    one->program = input ? vk_program_of_snapshot(&stored, &(vk_setup){.part = NULL}) : NULL;
    bool takes = input && (one->program || vk_same_file(s->folder, s->golden_folder));
    if (takes)
        one->input = strdup(input);
    vk_setup_free(&stored);
    return !takes || one->input;
}

static bool is_named_by_a_golden(const vk_folder_cases *cases, const char *waveform) {
    for (const vk_folder_case *one = cases->at; one < cases->at + cases->count; one++) {
        if (!one->paired && one->input && vk_same_file(one->input, waveform))
            return true;
    }
    return false;
}

static bool pair_up(const search *s) {
    vk_folder_cases *cases = s->cases;
    bool *removed = calloc(cases->count, sizeof *removed);
    bool ok = removed;
    qsort(cases->at, cases->count, sizeof *cases->at, by_golden);
    for (size_t i = 0; ok && i < cases->count; i++) {
        vk_folder_case *one = &cases->at[i];
        ok = one->paired || take_named_input(s, one);
        /* It is a case of its own only if it names another input than its waveform. */
        removed[i] = !one->paired && i && strcmp(one[-1].golden, one->golden) == 0 &&
                     (!one->input || vk_same_file(one->input, one[-1].input));
    }
    for (size_t i = 0; ok && i < cases->count; i++) {
        const vk_folder_case *one = &cases->at[i];
        removed[i] |= one->paired && access(one->golden, F_OK) != 0 &&
                      is_named_by_a_golden(cases, one->input);
    }
    if (ok)
        remove_cases(cases, removed);
    free(removed);
    return ok;
}

bool vk_find_cases(vk_folder_cases *cases, const char *folder, const char *golden_folder,
                   bool may_be_new, vk_error *error) {
    search s = {cases, folder, golden_folder};
    bool is_new = may_be_new && access(golden_folder, F_OK) != 0;
    if (!add_files(&s, false, error) || (!is_new && !add_files(&s, true, error)))
        return false;
    if (!cases->count)
        return VK_FAIL(error,
                       "%s: holds no waveform (.vcd, .csv, .sr, .sal, .dsl or .kvdat) and no "
                       "snapshot (.golden)",
                       folder);
    return pair_up(&s) || VK_NO_MEMORY(error);
}

/* FNV-1a, and then a mix, since its low bits alone spread names badly. */
unsigned vk_shard_of(const vk_folder_case *one, unsigned shards) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < one->stem; i++)
        hash = (hash ^ (unsigned char)one->name[i]) * 0x100000001B3U;
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
    return (unsigned)((hash >> 32) % shards);
}
