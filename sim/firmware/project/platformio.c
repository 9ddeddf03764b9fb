/* A PlatformIO project, as far as it is on disk. Nothing is downloaded, and no script is run. */
#include "sim/firmware/project/project.h"

#include <ini.h>

enum { LARGEST_FILE = 1 << 20, SOURCE_DEPTH = 16, MOST_NESTING = 8, LONGEST_VALUE = 1 << 16 };
enum { PIECE_SIZE = 190 }; /* inih's lines may have 200 bytes */

/* Three lists of the same length. A value that has several lines has several entries. */
typedef struct {
    vk_texts sections, keys, values;
    const char *environment; /* the section that is built, such as "env:uno" */
} configuration;

vk_path vk_platformio_file(const char *path) {
    vk_path real = vk_real_path(path);
    vk_path folder = vk_is_folder(real.text) ? real : vk_parent(real.text);
    bool is_source = vk_has_extension(real.text, VK_TAB_EXTENSIONS " cpp");
    if (vk_is_file(real.text) && !is_source &&
        !vk_is_one_of(vk_base_name(real.text), "platformio.ini"))
        return (vk_path){""};
    if (vk_is_one_of(vk_base_name(folder.text), "src"))
        folder = vk_parent(folder.text);
    else if (is_source)
        return (vk_path){""};
    vk_path file = vk_path_of("%s/platformio.ini", folder.text);
    return *real.text && vk_is_file(file.text) ? file : (vk_path){""};
}

typedef struct {
    const char *next;
    unsigned line; /* of the last piece, from 1 */
    bool in_line;  /* the last piece did not end its line */
} line_reader;

/* inih takes only short lines. So a long comment is dropped, and a long value is cut at a space,
 * after which the rest reads as its next line. */
static char *read_piece(char *buffer, int size, void *context) {
    line_reader *reader = context;
    const char *start = reader->next;
    size_t whole = strcspn(start, "\n");
    size_t length = VK_MIN(whole, (size_t)VK_MIN(size, PIECE_SIZE) - 2);
    if (!*start)
        return NULL;
    reader->line += !reader->in_line;
    bool has_comment = memchr(start, ';', length) || start[strspn(start, " \t")] == '#';
    const char *space = length < whole && !has_comment ? memrchr(start + 1, ' ', length - 1) : NULL;
    reader->in_line = space;
    length = space ? (size_t)(space - start) : length;
    reader->next = space ? space : start + whole + (start[whole] == '\n');
    snprintf(buffer, (size_t)size, "%.*s\n", (int)length, start);
    return buffer;
}

/* inih counts the pieces. */
static unsigned line_of_piece(const char *text, int piece) {
    line_reader reader = {text, 0, false};
    char buffer[PIECE_SIZE];
    while (piece-- > 0)
        read_piece(buffer, sizeof buffer, &reader);
    return reader.line;
}

static int take_entry(void *context, const char *section, const char *key, const char *value) {
    configuration *all = context;
    vk_texts_add(&all->sections, "%s", section);
    vk_texts_add(&all->keys, "%s", key);
    vk_texts_add(&all->values, "%.*s", (int)strcspn(value, ";"), value);
    return !all->sections.failed && !all->keys.failed && !all->values.failed;
}

static bool append_value(const configuration *all, const char *section, const char *key,
                         unsigned nesting, FILE *stream);

/* Replaces each ${section.key} with its value. */
/* NOLINTNEXTLINE(misc-no-recursion): MOST_NESTING bounds it */
static void append_expanded(const configuration *all, const char *text, unsigned nesting,
                            FILE *stream) {
    for (const char *open; (open = strstr(text, "${")) && strchr(open, '}');) {
        vk_string name = {""};
        vk_append(name.text, sizeof name.text, "%.*s", (int)strcspn(open + 2, "}"), open + 2);
        char *key = name.text;
        const char *section = strsep(&key, ".");
        fwrite(text, 1, (size_t)(open - text), stream);
        if (key)
            append_value(all, section, key, nesting + 1, stream);
        text = strchr(open, '}') + 1;
    }
    fprintf(stream, "%s\n", text);
}

/* NOLINTNEXTLINE(misc-no-recursion): MOST_NESTING bounds it */
static bool append_value(const configuration *all, const char *section, const char *key,
                         unsigned nesting, FILE *stream) {
    const char *base = strncmp(section, "env:", 4) == 0 ? "env" : NULL;
    bool found = false;
    for (size_t i = 0;
         i < all->keys.count && nesting < MOST_NESTING && ftell(stream) < LONGEST_VALUE; i++) {
        if (strcmp(all->sections.at[i], section) != 0)
            continue;
        if (strcmp(all->keys.at[i], "extends") == 0)
            base = all->values.at[i];
        if (strcmp(all->keys.at[i], key) != 0)
            continue;
        found = true;
        append_expanded(all, all->values.at[i], nesting, stream);
    }
    return found || (base && append_value(all, base, key, nesting + 1, stream)) ||
           (nesting == 0 && strncmp(section, "env:", 4) == 0 &&
            append_value(all, "env", key, 1, stream));
}

/* The words of a value, as a shell would split them. */
static vk_texts words_of(const configuration *all, const char *section, const char *key,
                         const char *separators) {
    vk_texts words = {.count = 0};
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return (vk_texts){.failed = true};
    append_value(all, section, key, 0, stream);
    fclose(stream);
    for (char *at = text; at && *(at += strspn(at, separators));) {
        char *word = at;
        char *end = at;
        for (char quote = 0; *at && (quote || !strchr(separators, *at)); at++) {
            if (*at == '\\' && at[1] && quote != '\'')
                *end++ = *++at;
            else if (quote ? *at == quote : *at == '"' || *at == '\'')
                quote = (char)(quote ? 0 : *at);
            else
                *end++ = *at;
        }
        at += *at != 0;
        *end = 0;
        if (*vk_trim(word))
            vk_texts_add(&words, "%s", vk_trim(word));
    }
    free(text);
    return words;
}

static vk_path first_word(const configuration *all, const char *section, const char *key,
                          const char *by_default) {
    vk_texts words = words_of(all, section, key, ",\n");
    vk_path word = vk_path_of("%s", words.count ? words.at[0] : by_default);
    vk_texts_free(&words);
    return word;
}

/* An ESP board is known by its platform, since there are hundreds of them. */
static vk_short_string board_of(const configuration *all, const char *environment) {
    vk_path platform = first_word(all, environment, "platform", "");
    if (strstr(platform.text, "espressif"))
        return vk_format_short("%s", strstr(platform.text, "8266") ? "esp8266" : "esp32");
    return vk_format_short("%.60s", first_word(all, environment, "board", "").text);
}

/* The one for the user's --mcu, or else the default one, or else the first that vksim can run. */
static void choose_environment(configuration *all, const char *mcu) {
    vk_path by_default = first_word(all, "platformio", "default_envs", "");
    int best = -1;
    for (size_t i = 0; i < all->sections.count; i++) {
        const char *section = all->sections.at[i];
        if (strncmp(section, "env:", 4) != 0 ||
            (i && strcmp(section, all->sections.at[i - 1]) == 0))
            continue;
        const vk_target *target = vk_target_find(board_of(all, section).text);
        int points = 4 * (mcu && target && target == vk_target_find(mcu)) +
                     2 * (strcmp(section + 4, by_default.text) == 0) + (target != NULL);
        if (points > best) {
            best = points;
            all->environment = section;
        }
    }
}

static vk_path folder_in(const char *root, const char *name) {
    return vk_real_path(*name == '/' ? name : vk_path_of("%s/%s", root, name).text);
}

static void add_include_folder(vk_project *project, vk_path folder) {
    if (vk_is_folder(folder.text))
        vk_texts_add(&project->include_folders, "%s", folder.text);
}

static void take_build_flags(vk_project *project, const configuration *all, const char *root) {
    vk_texts flags = words_of(all, all->environment, "build_flags", " \t\n");
    for (size_t i = 0; i < flags.count; i++) {
        const char *flag = flags.at[i];
        if (strncmp(flag, "-D", 2) != 0 && strncmp(flag, "-I", 2) != 0)
            continue;
        const char *value = flag[2] || i + 1 == flags.count ? flag + 2 : flags.at[++i];
        if (flag[1] == 'D' && *value)
            vk_texts_add(&project->defines, "%s", value);
        else if (*value)
            add_include_folder(project, folder_in(root, value));
    }
    vk_texts_free(&flags);
}

static void take_libraries(vk_project *project, const configuration *all, const char *root) {
    vk_texts folders = words_of(all, all->environment, "lib_extra_dirs", ",\n");
    vk_texts downloads = vk_list_folder(vk_path_of("%s/.pio/libdeps", root).text);
    vk_texts_add(&folders, "%s", first_word(all, "platformio", "lib_dir", "lib").text);
    vk_texts_add(&folders, ".pio/libdeps/%s", all->environment + strlen("env:"));
    if (downloads.count && !vk_is_folder(folder_in(root, folders.at[folders.count - 1]).text))
        vk_texts_add(&folders, "%s", downloads.at[0]);
    for (size_t i = 0; i < folders.count; i++)
        vk_add_libraries(project, VK_OWN_LIBRARY, folder_in(root, folders.at[i]).text);
    vk_texts_free(&folders);
    vk_texts_free(&downloads);
}

static bool take_environment(vk_project *project, const configuration *all, vk_error *error) {
    vk_path root = vk_parent(project->settings.text);
    vk_path framework = first_word(all, all->environment, "framework", "arduino");
    vk_path sources = first_word(all, "platformio", "src_dir", "src");
    if (!vk_is_one_of(framework.text, "arduino"))
        return VK_FAIL(error, "its framework is %s, and only arduino is offered", framework.text);
    project->board = board_of(all, all->environment);
    project->hertz = strtod(first_word(all, all->environment, "board_build.f_cpu", "0").text, NULL);
    project->folder = folder_in(root.text, sources.text);
    /* With src_dir = . the subfolders hold libraries and builds. */
    unsigned depth = strcmp(project->folder.text, root.text) == 0 ? 0 : SOURCE_DEPTH;
    vk_find_files(&project->tabs, project->folder.text, VK_TAB_EXTENSIONS, 0, VK_MAX_PROJECT_FILES);
    vk_find_files(&project->sources, project->folder.text, VK_SOURCE_EXTENSIONS, depth,
                  VK_MAX_PROJECT_FILES);
    if (!project->tabs.count && !project->sources.count)
        return VK_FAIL(error, "there is no source file in its folder '%s'", sources.text);
    add_include_folder(
        project,
        folder_in(root.text, first_word(all, "platformio", "include_dir", "include").text));
    add_include_folder(project, project->folder);
    take_build_flags(project, all, root.text);
    take_libraries(project, all, root.text);
    return project->hertz == 0 || (project->hertz >= 1e3 && project->hertz <= 1e9) ||
           VK_FAIL(error, "board_build.f_cpu must be a rate in hertz, such as 16000000L");
}

bool vk_read_platformio(vk_project *project, const char *mcu, vk_error *error) {
    vk_path name = vk_short_path(project->settings.text);
    configuration all = {.environment = NULL};
    char *text = vk_read_text(name.text, LARGEST_FILE, error);
    if (!text)
        return false;
    int bad_piece = ini_parse_stream(read_piece, &(line_reader){text, 0, false}, take_entry, &all);
    unsigned bad_line = bad_piece ? line_of_piece(text, VK_MAX(bad_piece, 1)) : 0;
    free(text);
    if (!bad_line)
        choose_environment(&all, mcu);
    bool ok = false;
    if (bad_line)
        vk_error_set(error, "%s:%u: this is no [section] and no 'name = value'", name.text,
                     bad_line);
    else if (!all.environment)
        vk_error_set(error, "%s: has no [env:NAME] section with settings in it", name.text);
    else
        ok = take_environment(project, &all, error) || VK_FAIL_IN(error, "%s", name.text);
    vk_texts_free(&all.sections);
    vk_texts_free(&all.keys);
    vk_texts_free(&all.values);
    return ok;
}
