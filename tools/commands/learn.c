#include "sim/engine/board/learn/learn.h"
#include "sim/base/outfile.h"
#include "sim/base/units.h"
#include "tools/commands/commands.h"

typedef struct {
    vk_text_list arguments; /* of --text */
    const char *output;

    vk_string texts[VK_MAX_SIGHTINGS];
    vk_time times[VK_MAX_SIGHTINGS]; /* VK_NEVER for the end */
    vk_evidence evidence;
    vk_observer observer;
    const vk_sim *sim;
} request;

_Static_assert(sizeof((vk_text_list){0}).at > VK_MAX_SIGHTINGS * sizeof(char *),
               "the list must hold one text too many, or that would pass unseen");

static bool read_texts(request *asked, vk_error *error) {
    if (!asked->arguments.count)
        return VK_FAIL(error, "learn needs --text with what the panel showed, as --text 24:57");
    if (asked->arguments.count > VK_MAX_SIGHTINGS)
        return VK_FAIL(error, "learn takes at most %d texts", VK_MAX_SIGHTINGS);
    for (size_t i = 0; i < asked->arguments.count; i++) {
        const char *argument = asked->arguments.at[i];
        const char *divider = strrchr(argument, '@');
        char *text = asked->texts[i].text;
        size_t length = divider ? (size_t)(divider - argument) : strlen(argument);
        vk_copy(text, VK_MIN(length + 1, sizeof asked->texts[i].text), argument);
        asked->times[i] = VK_NEVER;
        if ((divider && !vk_parse_time(divider + 1, &asked->times[i], error)) ||
            !vk_learn_check_text(text, error))
            return VK_FAIL_IN(error, "--text");
        asked->evidence.sightings[asked->evidence.count++].text = text;
    }
    return true;
}

static bool check_settings(const vk_setup *setup, vk_error *error) {
    static const char *const about_boards[] = {"board", "module", "press"};
    for (size_t i = 0; i < VK_COUNT(about_boards); i++) {
        if (vk_setup_has(setup, about_boards[i]))
            return VK_FAIL(error,
                           "learn takes no --%s, because the board is not known yet; choose the "
                           "chip with --chip and its lines with --pins",
                           about_boards[i]);
    }
    return true;
}

/* Each sighting follows the registers until its time has passed. */
static void follow_registers(void *context, const vk_sim *sim) {
    request *asked = context;
    for (unsigned i = 0; i < asked->evidence.count; i++) {
        if (sim->now <= asked->times[i])
            asked->evidence.sightings[i].regs = sim->chip.regs;
    }
}

static void follow_picture(void *context, vk_time time, const vk_picture *picture) {
    const request *asked = context;
    (void)time, (void)picture;
    follow_registers(context, asked->sim);
}

static bool gather_evidence(request *asked, vk_run *run, vk_error *error) {
    vk_module *module = run->circuit.modules.at[0];
    const vk_sim *sim = asked->sim = &module->sim;
    asked->observer =
        (vk_observer){.context = asked, .frame = follow_registers, .picture = follow_picture};
    vk_sim_observe(&module->sim, &asked->observer);
    run->show_progress = true;
    if (!vk_run_play(run, error))
        return false;
    follow_registers(asked, sim);
    asked->evidence.part = sim->chip.part;
    asked->evidence.warm = sim->setup->warm;
    for (unsigned i = 0; i < module->remarks.count; i++)
        fprintf(stderr, "vksim: %s\n", module->remarks.at[i].text);
    if (vk_findings_with(&module->checker.findings, VK_ERROR))
        fputs("vksim: the capture has errors, so its RAM may be wrong; 'vksim run' gives them\n",
              stderr);
    for (unsigned i = 0; i < asked->evidence.count; i++) {
        vk_time time = asked->times[i];
        if (time != VK_NEVER && (time < sim->start || time > sim->now))
            return VK_FAIL(error, "--text %s: the capture runs from %s to %s",
                           vk_printable(asked->arguments.at[i]).text, vk_time_text(sim->start).text,
                           vk_time_text(sim->now).text);
    }
    return true;
}

static bool deliver(const vk_learned *learned, const vk_file_guard *guard, const char *path,
                    vk_error *error) {
    vk_outfile file = {0};
    bool ok = vk_outfile_open(&file, guard, path, error);
    if (ok)
        fputs(learned->file, file.stream);
    ok = ok && vk_outfile_commit(&file, error);
    vk_outfile_discard(&file);
    if (!ok)
        return false;
    fprintf(stderr, "vksim: found %s\n", learned->summary.text);
    for (unsigned i = 0; i < learned->guesses.count; i++)
        fprintf(stderr, "vksim: %s\n", learned->guesses.at[i].text);
    return true;
}

static vk_status learn(vk_command_line *line, void *context, vk_error *error) {
    static vk_learned learned;
    request *asked = context;
    if (!read_texts(asked, error) || !check_settings(&line->setup, error))
        return VK_NOT_RUN;
    vk_run *run = vk_run_open(line->operands[0], &line->setup, error);
    bool ok = run && gather_evidence(asked, run, error) &&
              vk_learn(&asked->evidence, &learned, error) &&
              deliver(&learned, &line->guard, asked->output, error);
    vk_run_close(run);
    return ok ? VK_PASSED : VK_NOT_RUN;
}

int vk_command_learn(char **arguments) {
    request asked = {.output = "-"};
    const vk_option options[] = {{"text", "TEXT[@TIME]",
                                  "what the panel showed then, or at the end; up to 8 of these",
                                  .list = &asked.arguments},
                                 {"output", "FILE", "or -o; the default is standard output",
                                  .text = &asked.output, .file = VK_OUTPUT_FILE},
                                 {0}};
    vk_command_line line = {
        "learn FILE --text TEXT [options]",
        "Works out how an unknown panel is wired, and writes its board file.\n"
        "A text has up to 16 digits. Write a space for each blank digit, and leave icons out.\n"
        "Standard error and the file say what is a guess. --board, --module and --press do not "
        "apply.",
        "  vksim learn oven.sr --text 24:57 -o oven.board\n"
        "  vksim learn oven.sr --chip tm1628 --text 12:00@1s --text ' 180@4.5s'",
        VK_FOR_WAVEFORM,
        {options},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, learn, &asked);
}
