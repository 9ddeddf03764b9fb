#include "tools/cli/options.h"

#include <errno.h>

static bool takes(const vk_command_line *line, const char *setting) {
    return line->settings && (*line->settings == '*' || vk_is_one_of(setting, line->settings));
}

static void print_option(const char *name, const char *value, const char *help) {
    vk_short_string left = vk_format_short("--%s %s", name, value ? value : "");
    printf(strlen(left.text) > 23 ? "  %s\n%26s%s\n" : "  %-24s%.0s%s\n", left.text, "", help);
}

static void print_help(const vk_command_line *line) {
    printf("usage: vksim %s\n\n%s\n", line->usage, line->about);
    if (line->settings || line->options[0])
        puts("\noptions:");
    for (const vk_setting_info *info = vk_settings; info < vk_settings + vk_setting_count; info++) {
        if (takes(line, info->name))
            print_option(info->name, info->value, info->help);
    }
    for (size_t table = 0; table < VK_COUNT(line->options); table++) {
        for (const vk_option *option = line->options[table]; option && option->name; option++)
            print_option(option->name, option->value, option->help);
    }
    if (line->examples)
        printf("\nexamples:\n%s\n", line->examples);
}

/* For a setting, the row has neither `text` nor `flag`. */
static vk_option find(const vk_command_line *line, const char *name) {
    for (size_t table = 0; table < VK_COUNT(line->options); table++) {
        for (const vk_option *option = line->options[table]; option && option->name; option++) {
            if (strcmp(option->name, name) == 0)
                return *option;
        }
    }
    for (const vk_setting_info *info = vk_settings; info < vk_settings + vk_setting_count; info++) {
        if (strcmp(info->name, name) == 0 && takes(line, name))
            return (vk_option){.name = info->name, .value = info->value};
    }
    return (vk_option){.name = NULL};
}

static bool take_option(vk_command_line *line, char ***next, const char *help, vk_error *error) {
    const char *word = *(*next)++;
    const char *value = strchr(word, '=');
    vk_short_string name = vk_format_short("%.*s", (int)VK_MIN(strcspn(word, "="), 40), word);
    vk_option option = find(line, strcmp(name.text, "-o") == 0 ? "output"
                                  : name.text[1] == '-'        ? name.text + 2
                                                               : "");
    if (!option.name)
        return VK_FAIL(error, "there is no option %s; %s lists them", name.text, help);
    if (value && !option.value)
        return VK_FAIL(error, "%s takes no value", name.text);
    value = value ? value + 1 : !option.value ? "yes" : **next ? *(*next)++ : NULL;
    if (!value)
        return VK_FAIL(error, "%s needs a value: %s", name.text, option.value);
    if (option.flag)
        *option.flag = true;
    else if (option.text)
        *option.text = value;
    return option.flag || option.text || vk_setup_set(&line->setup, option.name, value, error);
}

static bool parse(vk_command_line *line, char **next, bool *wants_help, vk_error *error) {
    vk_short_string help =
        vk_format_short("'vksim %.*s --help'", (int)strcspn(line->usage, " "), line->usage);
    for (bool operands_only = false; *next && !*wants_help;) {
        bool option = !operands_only && **next == '-' && (*next)[1];
        if (option && vk_is_one_of(*next, "--help -h")) {
            *wants_help = true;
        } else if (option && strcmp(*next, "--") == 0) {
            operands_only = true;
            next++;
        } else if (option) {
            if (!take_option(line, &next, help.text, error))
                return false;
        } else if (line->count == line->most) {
            return VK_FAIL(error, "'%s' is one argument too many; usage: vksim %s", *next,
                           line->usage);
        } else {
            line->operands[line->count++] = *next++;
        }
    }
    return *wants_help || line->count >= line->least ||
           VK_FAIL(error, "usage: vksim %s; %s says more", line->usage, help.text);
}

int vk_with_options(vk_command_line *line, char **arguments, vk_command_handler *action,
                    void *context) {
    vk_error error;
    bool wants_help = false;
    int status = VK_PASSED;
    if (!parse(line, arguments, &wants_help, &error))
        status = vk_complain(&error);
    else if (wants_help)
        print_help(line);
    else
        status = action(line, context);
    vk_setup_free(&line->setup);
    return vk_flush_output(status);
}

int vk_complain(const vk_error *error) {
    fflush(stdout);
    fprintf(stderr, "vksim: %s\n", error->text);
    return VK_NOT_RUN;
}

int vk_flush_output(int status) {
    if ((fflush(stdout) == 0 && !ferror(stdout)) || status == VK_NOT_RUN)
        return status;
    fprintf(stderr, "vksim: cannot write to standard output: %s\n", strerror(errno));
    return VK_NOT_RUN;
}

char *vk_beside_program(const char *name) {
    char *self = realpath("/proc/self/exe", NULL);
    char *path = NULL;
    if (!self || asprintf(&path, "%.*s%s", (int)(vk_base_name(self) - self), self, name) < 0)
        path = NULL;
    free(self);
    return path;
}
