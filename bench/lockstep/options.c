#include "bench/lockstep/options.h"

#include "sim/base/units.h"

#include <getopt.h>

void ls_print_help(FILE *out) {
    fputs("Usage: vksim-lockstep [--chip NAME] [--seed N] [--ticks N] [--soak] [--against TOP]\n"
          "                      [--vcd OUT]\n"
          "       vksim-lockstep --speed\n",
          out);
}

bool ls_parse_options(ls_options *options, int argc, char **argv, vk_error *error) {
    static const struct option known[] = {
        {"chip", 1, 0, 'c'},    {"seed", 1, 0, 'r'}, {"ticks", 1, 0, 't'},
        {"against", 1, 0, 'a'}, {"vcd", 1, 0, 'v'},  {"soak", 0, 0, 'k'},
        {"speed", 0, 0, 's'},   {"help", 0, 0, 'h'}, {0}};
    uint64_t seed = 0;
    for (int key; (key = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        if (key == 'c' && !(options->part = vk_part_find(optarg)))
            return VK_FAIL(error, "there is no chip '%s'", optarg);
        if ((key == 'r' && !vk_parse_count(optarg, UINT32_MAX, &seed)) ||
            (key == 't' && !vk_parse_count(optarg, 100000000000, &options->ticks)))
            return VK_FAIL(error, "'%s' is not a number, or is too large", optarg);
        if (key == '?')
            return VK_FAIL(error, "see --help");
        options->has_seed |= key == 'r';
        options->against = key == 'a' ? optarg : options->against;
        options->vcd = key == 'v' ? optarg : options->vcd;
        options->soak |= key == 'k';
        options->speed |= key == 's';
        options->help |= key == 'h';
    }
    options->seed = (uint32_t)seed;
    return optind == argc || VK_FAIL(error, "'%s' is not an option", argv[optind]);
}
