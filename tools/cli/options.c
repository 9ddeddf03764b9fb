#include "tools/cli/options.h"

#include "sim/base/outfile.h"
#include "sim/output/golden/snapshot.h"
#include "sim/waveform/formats/wave.h"
#include "tools/cli/failure.h"

#include <unistd.h>

enum { HELP_COLUMN = 24 };

static void print_option(const char *name, const char *value, const char *help) {
    vk_short_string left = vk_format_short("--%s %s", name, value ? value : "");
    if (strlen(left.text) < HELP_COLUMN)
        printf("  %-*s%s\n", HELP_COLUMN, left.text, help);
    else
        printf("  %s\n  %*s%s\n", left.text, HELP_COLUMN, "", help);
}

static void print_help(const vk_command_line *line) {
    printf("usage: vksim %s\n\n%s\n", line->usage, line->about);
    if (line->settings || line->options[0])
        puts("\noptions:");
    for (const vk_setting_info *info = vk_settings; info < vk_settings + vk_setting_count; info++) {
        if (info->uses & line->settings)
            print_option(info->name, info->value, info->help);
    }
    for (size_t table = 0; table < VK_COUNT(line->options); table++) {
        for (const vk_option *option = line->options[table]; option && option->name; option++) {
            if (option->help)
                print_option(option->name, option->value, option->help);
        }
    }
    if (line->examples)
        printf("\nexamples:\n%s\n", line->examples);
}

/* For a setting, the row has only a name and a value. */
static vk_option find(const vk_command_line *line, const char *name) {
    for (size_t table = 0; table < VK_COUNT(line->options); table++) {
        for (const vk_option *option = line->options[table]; option && option->name; option++) {
            if (strcmp(option->name, name) == 0)
                return *option;
        }
    }
    for (const vk_setting_info *info = vk_settings; info < vk_settings + vk_setting_count; info++) {
        if (strcmp(info->name, name) == 0 && info->uses & line->settings)
            return (vk_option){.name = info->name, .value = info->value};
    }
    return (vk_option){.name = NULL};
}

/* "png" for --png, and "output" for -o. */
static const char *long_name(const char *option) {
    if (strcmp(option, "-o") == 0)
        return "output";
    return option[1] == '-' ? option + 2 : "";
}

static bool store(vk_command_line *line, const vk_option *option, const char *value,
                  vk_error *error) {
    if (option->flag) {
        *option->flag = true;
    } else if (option->text) {
        *option->text = value;
    } else if (option->list) {
        vk_text_list *list = option->list;
        list->count = VK_MIN(list->count + 1, VK_COUNT(list->at));
        list->at[list->count - 1] = value;
    } else {
        return vk_setup_set(&line->setup, option->name, value, error);
    }
    return true;
}

/* Takes "--name", "--name=value" or "--name value", and moves `*next` past it. */
static bool take_option(vk_command_line *line, char ***next, const char *help, vk_error *error) {
    const char *argument = *(*next)++;
    const char *equals = strchr(argument, '=');
    vk_short_string name =
        vk_format_short("%.*s", (int)VK_MIN(strcspn(argument, "="), 40), argument);
    vk_option option = find(line, long_name(name.text));
    if (!option.name)
        return VK_FAIL(error, "there is no option %s; %s lists them", name.text, help);
    if (!option.value)
        return equals ? VK_FAIL(error, "%s takes no value", name.text)
                      : store(line, &option, "yes", error);
    if (equals)
        return store(line, &option, equals + 1, error);
    if (!**next)
        return VK_FAIL(error, "%s needs a value: %s", name.text, option.value);
    return store(line, &option, *(*next)++, error);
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

static bool guard_option_files(vk_command_line *line, vk_file_use use, vk_error *error) {
    bool ok = true;
    for (size_t table = 0; table < VK_COUNT(line->options); table++) {
        for (const vk_option *option = line->options[table]; option && option->name; option++) {
            if (option->file != use || !*option->text)
                continue;
            ok &= use == VK_INPUT_FILE ? vk_guard_input(&line->guard, *option->text, error)
                                       : vk_guard_output(&line->guard, *option->text, error) &&
                                             vk_outfile_check(*option->text, error);
        }
    }
    return ok;
}

static bool guard_files(vk_command_line *line, vk_error *error) {
    bool ok = vk_setup_guard_boards(&line->setup, &line->guard, error);
    for (unsigned i = 0; ok && i < line->count; i++) {
        const char *operand = line->operands[i];
        if (line->takes_snapshot && vk_is_snapshot(operand))
            continue;
        if (strcmp(operand, "-") == 0 || access(operand, F_OK) == 0)
            ok = vk_guard_waveform(&line->guard, operand, error);
    }
    return ok && guard_option_files(line, VK_INPUT_FILE, error) &&
           guard_option_files(line, VK_OUTPUT_FILE, error);
}

int vk_with_options(vk_command_line *line, char **arguments, vk_command_handler *handler,
                    void *context) {
    vk_error error = {""};
    bool wants_help = false;
    vk_status status = VK_NOT_RUN;
    line->guard.owns_signals = true;
    line->arguments = arguments;
    bool parsed = parse(line, arguments, &wants_help, &error);
    if (parsed && wants_help) {
        print_help(line);
        status = VK_PASSED;
    } else if (parsed && guard_files(line, &error)) {
        status = handler(line, context, &error);
    }
    if (status != VK_NOT_RUN && !vk_flush_output(&error))
        status = VK_NOT_RUN;
    if (status == VK_NOT_RUN && *error.text)
        vk_fail_command(arguments, &line->guard, line->count ? line->operands[0] : "vksim", &error);
    fflush(stdout);
    vk_setup_free(&line->setup);
    vk_guard_free(&line->guard);
    return (int)status;
}
