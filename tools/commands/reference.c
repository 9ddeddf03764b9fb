/* `chips`, `boards` and `explain`. With --markdown, two of them print the manual's tables. */
#include "tools/commands/commands.h"

static vk_short_string grids_by_segs(const vk_part *part) {
    int segs = __builtin_popcount(part->seg_mask[0]);
    if (!part->has_modes || part->grid_pins == 4)
        return vk_format_short("%dx%d", part->grid_pins, segs);
    return vk_format_short("4x%d to %dx%d", segs, part->grid_pins,
                           __builtin_popcount(part->seg_mask[part->grid_pins - 4]));
}

static vk_status list_chips(vk_command_line *line, void *context, vk_error *error) {
    static const char *const bases[] = {"Vinka's datasheet", "Titan's datasheet", "public drivers",
                                        "assumed"};
    const bool *markdown = context;
    const char *format =
        *markdown ? "| %s | %s | %s | %s | %s | %s%s%s |\n" : "%-8s %-14s %-13s %-5s %-5s %s%s%s\n";
    (void)line, (void)error;
    printf(format, "chip", "bus", "GRID x SEG", "RAM", "keys", "known from", "", "");
    if (*markdown)
        puts("| --- | --- | --- | --- | --- | --- |");
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++)
        printf(
            format, part->name, part->bus.name, grids_by_segs(part).text,
            vk_format_short("%d B", part->ram_size).text,
            part->keys
                ? vk_format_short("%dx%d", part->ks_count, __builtin_popcount(part->key_lines)).text
                : "-",
            bases[part->basis], part->assumed ? "; " : "", part->assumed ? part->assumed : "");
    if (*markdown)
        return VK_PASSED;
    puts("\nEach is also known by its TM name, as tm1638. None has been checked against real "
         "silicon.\n\nclone    simulated as");
    for (const vk_clone *clone = vk_clones; clone < vk_clones + vk_clone_count; clone++)
        printf("%-8s %s\n", clone->name, clone->relative);
    return VK_PASSED;
}

int vk_command_chips(char **arguments) {
    bool markdown = false;
    const vk_option options[] = {{"markdown", NULL, "print the manual's table", .flag = &markdown},
                                 {0}};
    vk_command_line line = {"chips", "Lists the chips, and how well each is established.",
                            .options = {options}};
    return vk_with_options(&line, arguments, list_chips, &markdown);
}

static vk_status list_boards(vk_command_line *line, void *context, vk_error *error) {
    static vk_board board;
    const vk_builtin_board *named = line->count ? vk_builtin_board_find(line->operands[0]) : NULL;
    (void)context;
    if (line->count && !named) {
        vk_error_set(error, "there is no built-in board '%s'; 'vksim boards' lists them",
                     line->operands[0]);
        return VK_NOT_RUN;
    }
    if (named) {
        fputs(named->text, stdout);
        return VK_PASSED;
    }
    for (size_t i = 0; i < vk_builtin_board_count; i++) {
        if (!vk_board_load(&board, vk_builtin_boards[i].name, error))
            return VK_NOT_RUN;
        printf("%-15s %-7s %s\n", board.name.text, board.part ? board.part->name : "any",
               board.about.text);
    }
    puts("\n'vksim boards NAME > my.board' starts a board of your own.");
    return VK_PASSED;
}

int vk_command_boards(char **arguments) {
    vk_command_line line = {"boards [NAME]",
                            "Lists the built-in boards, or prints the file of one.",
                            "  vksim boards led-and-key > my.board", .most = 1};
    return vk_with_options(&line, arguments, list_boards, NULL);
}

static void print_rules_page(void) {
    puts("# Rules\n\n"
         "Each finding has one of three severities:\n\n"
         "- An **error** means that a datasheet limit is violated, or that the chip cannot\n"
         "  understand the traffic as the host intended. An error makes the exit status 1.\n"
         "- A **warning** means that the traffic does not follow the datasheet or looks\n"
         "  unintended, but is known or likely to work. It fails the run only with `--strict`.\n"
         "- A **note** never fails the run.\n\n"
         "`--allow RULE` turns a rule off.\n\n"
         "Timing limits are minimum times. A time that is exactly at its limit is legal.\n"
         "Some limits come from the datasheet of a related chip. Violating one of those gives a\n"
         "warning instead of an error.\n\n"
         "In a sampled recording, a measured time can be wrong by one sample period. So a limit\n"
         "counts as violated only if the measured time plus one sample period does not exceed it.\n"
         "A time that is less than one sample period below the limit gives a note. The note says "
         "which\n"
         "sample rate is needed to decide.\n\n"
         "`vksim explain --markdown` prints this page.");
    for (const vk_rule_info *rule = vk_rules; rule < vk_rules + VK_RULES; rule++)
        printf("\n## %s\n\n*%s.* %s %s\n\nFix: %s\n", rule->name, vk_severity_name(rule->severity),
               rule->fires, rule->why, rule->fix);
}

static vk_status explain(vk_command_line *line, void *context, vk_error *error) {
    const bool *markdown = context;
    if (*markdown)
        print_rules_page();
    for (const vk_rule_info *rule = vk_rules;
         !*markdown && !line->count && rule < vk_rules + VK_RULES; rule++)
        printf("%-20s %-8s %s\n", rule->name, vk_severity_name(rule->severity), rule->fires);
    if (!line->count)
        return VK_PASSED;
    vk_rule found = vk_rule_find(line->operands[0]);
    if (found == VK_RULES) {
        vk_error_set(error, "there is no rule '%s'; 'vksim explain' lists them", line->operands[0]);
        return VK_NOT_RUN;
    }
    const vk_rule_info *rule = &vk_rules[found];
    printf("%s (%s)\n\n%s\n%s\n\nFix: %s\n", rule->name, vk_severity_name(rule->severity),
           rule->fires, rule->why, rule->fix);
    return VK_PASSED;
}

int vk_command_explain(char **arguments) {
    bool markdown = false;
    const vk_option options[] = {
        {"markdown", NULL, "print the manual's page of rules", .flag = &markdown}, {0}};
    vk_command_line line = {
        "explain [RULE]",
        "Says when a rule fires, why it matters and what to do; or lists the rules.",
        "  vksim explain clk-width", .options = {options}, .most = 1};
    return vk_with_options(&line, arguments, explain, &markdown);
}
