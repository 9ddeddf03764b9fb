#include "bench/lockstep/options.h"

#include "sim/base/units.h"
#include "sim/waveform/formats/wave.h"

/* At the slowest oscillator that the stimulus tries, more would pass VK_TIME_LIMIT. */
#define MOST_TICKS UINT64_C(100000000000)

void ls_print_help(FILE *out) {
    fputs(
        "Usage: vksim lockstep FILE [OPTION...]   cross-check a waveform of your own\n"
        "       vksim lockstep [OPTION...]        run the built-in stimulus, on every chip or one\n"
        "       vksim lockstep --speed            time the model alone and the RTL alone\n"
        "\n"
        "Gives the same pins, keys and power-on RAM to the C model and to the Verilog RTL,\n"
        "and compares SEG, GRID and the data pin after every oscillator tick and pin edge.\n"
        "It stops at the first difference. FILE is any waveform that 'vksim run' reads, or -\n"
        "for standard input. Of a long idle stretch, only the start and the end are compared.\n"
        "\n"
        "With FILE:\n",
        out);
    for (const vk_setting_info *it = vk_settings; it < vk_settings + vk_setting_count; it++) {
        if (!(it->uses & VK_FOR_LOCKSTEP))
            continue;
        vk_short_string usage = vk_format_short("%s %s", it->name, it->value ? it->value : "");
        fprintf(out, "  --%-27s %s\n", usage.text, it->help);
    }
    fputs(
        "  The other settings of 'vksim run', except --module, are accepted and change nothing.\n"
        "\n"
        "Without FILE:\n"
        "  --chip NAME                   this chip alone, with each of its variants\n"
        "  --variant literal|strict-ack  only the chips that have this variant, and only with it\n"
        "  --seed N                      of the random traffic (default 1)\n"
        "  --ticks N                     at least this many per chip (default 10 million;\n"
        "                                30 on VK1650)\n"
        "  --soak                        ten times the default, with a seed from the clock\n"
        "\n"
        "With either:\n"
        "  --against TOP                 use another chip's RTL, to see the comparison fail\n"
        "  --vcd OUT                     where a difference goes (default "
        "lockstep-difference.vcd)\n"
        "\n"
        "Example: vksim lockstep capture.vcd --chip tm1638 --press K3:KS1@10ms..60ms\n"
        "Exit status: 0 the same, 1 a difference, 2 could not run.\n",
        out);
}

static bool *find_switch(ls_options *options, const char *name) {
    if (strcmp(name, "soak") == 0)
        return &options->soak;
    if (strcmp(name, "speed") == 0)
        return &options->speed;
    return strcmp(name, "help") == 0 ? &options->help : NULL;
}

static bool set_value(ls_options *options, const char *name, const char *value, vk_error *error) {
    if (strcmp(name, "against") == 0)
        options->against = value;
    else if (strcmp(name, "vcd") == 0)
        options->vcd = value;
    else if (strcmp(name, "ticks") != 0)
        return vk_setup_set(&options->setup, name, value, error);
    else if (!vk_parse_count(value, MOST_TICKS, &options->ticks) || !options->ticks)
        return VK_FAIL(error, "--ticks %s: give a whole number from 1 to 100000000000", value);
    return true;
}

/* Takes "--name", "--name=value" or "--name value", and leaves `*at` on the last word used. */
static bool take_option(ls_options *options, char ***at, vk_error *error) {
    char *value = **at + 2;
    const char *name = strsep(&value, "=");
    const vk_setting_info *setting = vk_setting_find(name);
    bool *on = find_switch(options, name);
    if (on) {
        *on = true;
        return !value || VK_FAIL(error, "--%s takes no value", name);
    }
    if (!setting && !vk_is_one_of(name, "against vcd ticks"))
        return VK_FAIL(error, "there is no option --%s; --help lists them", name);
    if (setting && !setting->value)
        return set_value(options, name, value ? value : "yes", error);
    if (!value && !(value = *++*at))
        return VK_FAIL(error, "--%s needs a value", name);
    return set_value(options, name, value, error);
}

static bool check_together(const ls_options *options, vk_error *error) {
    const vk_setup *setup = &options->setup;
    bool long_run = options->soak || options->ticks;
    if (options->speed &&
        (options->file || long_run || setup->given.count || options->against || options->vcd))
        return VK_FAIL(error, "--speed takes no file and no other option");
    if (setup->module_count)
        return VK_FAIL(
            error,
            "lock step checks one chip at a time; name it with --chip and --pins, not --module");
    if (options->file && long_run)
        return VK_FAIL(error, "--soak and --ticks are for the built-in stimulus; give no file");
    for (size_t i = 0; i < setup->given.count && !options->file; i++) {
        if (!(vk_setting_find(setup->given.at[i].name)->uses & VK_FOR_STIMULUS))
            return VK_FAIL(error, "--%s needs a waveform file", setup->given.at[i].name);
    }
    if (options->against && !options->file && !setup->part)
        return VK_FAIL(error, "--against needs --chip");
    return true;
}

static bool guard_files(ls_options *options, vk_error *error) {
    vk_file_guard *guard = &options->guard;
    guard->owns_signals = true;
    return (!options->file || vk_guard_waveform(guard, options->file, error)) &&
           vk_setup_guard_boards(&options->setup, guard, error) &&
           (!options->vcd || vk_guard_output(guard, options->vcd, error));
}

bool ls_parse_options(ls_options *options, char **arguments, vk_error *error) {
    for (char **at = arguments; *at && !options->help; at++) {
        const char *argument = *at;
        if (strcmp(argument, "-h") == 0) {
            options->help = true;
        } else if (strncmp(argument, "--", 2) == 0) {
            if (!take_option(options, &at, error))
                return false;
        } else if (argument[0] == '-' && argument[1]) {
            return VK_FAIL(error, "there is no option %s; --help lists them", argument);
        } else if (options->file) {
            return VK_FAIL(error, "give one file, not both '%s' and '%s'", options->file, argument);
        } else {
            options->file = argument;
        }
    }
    return options->help || (check_together(options, error) && guard_files(options, error));
}
